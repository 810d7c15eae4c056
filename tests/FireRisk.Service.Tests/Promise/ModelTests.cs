using System.Globalization;
using FireRisk.Service.Alerts;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Portfolio;
using FireRisk.Testing.Servers;

namespace FireRisk.Service.Tests.Promise;

/// <summary>
/// Random evidence, orders, clocks, limits, visits, withdrawals, people's actions and restarts, with the promise checked after
/// each step. FIRERISK_SEEDS=first-last runs other seeds.
/// </summary>
[Collection(nameof(OnePostgreSql))]
public sealed class ModelTests(PostgreSql postgres)
{
    private const int Steps = 70;

    public static TheoryData<SetUp, int> Seeds()
    {
        string[] range = (Environment.GetEnvironmentVariable("FIRERISK_SEEDS") ?? "1-9").Split('-');
        TheoryData<SetUp, int> seeds = [];
        for (int seed = int.Parse(range[0], CultureInfo.InvariantCulture); seed <= int.Parse(
            range[1], CultureInfo.InvariantCulture); seed++)
        {
            seeds.Add(seed % 9 is > 0 and <= 3 ? SetUp.ScaleOut : SetUp.Embedded, seed);
        }

        return seeds;
    }

    [SkippableTheory, MemberData(nameof(Seeds))]
    public async Task Promise_HoldsAfterEveryStep(SetUp setUp, int seed)
    {
        await using Rig rig = await Rig.StartAsync(World.Meters.Length, await postgres.NewDatabaseIfUsedAsync(setUp));
        var world = new World(rig.Now, (Joint)(seed % 3));
        var mischief = new Mischief(rig, world, new Random(seed));
        List<string> story = [$"Seed {seed}, joint: {world.Joint}"];
        int dangers = 0;

        for (int step = 0; step < Steps; step++)
        {
            story.Add(await mischief.StepAsync());
            IReadOnlyList<Alert> open = rig.Alerts();
            string[] broken = [.. Unalerted(world, open, rig.Now), .. Unfounded(world, open), .. WronglyHealthy(world, rig)];
            Assert.True(broken.Length == 0, string.Join('\n', [.. broken, .. story]));
            dangers += world.Dangers().Count();
        }

        Assert.NotEqual(0, dangers);
        await AssertSameAsInOrderAsync(world, rig, story);
    }

    private static bool IsAbout(Alert alert, Danger danger) =>
        alert.Kind == danger.Kind && alert.Meter == (danger.Meter ?? alert.Meter);

    // Rule 1.
    private static IEnumerable<string> Unalerted(World world, IReadOnlyList<Alert> open, DateTimeOffset now)
    {
        foreach (Danger danger in world.Dangers())
        {
            bool isAlerted = open.Any(alert => IsAbout(alert, danger) && alert.Severity == Severity.Critical);
            if (!isAlerted && !world.IsDecided(danger, now))
            {
                yield return $"No critical alert and no decision for {danger}.";
            }
        }

        // There is one joint at most.
        foreach (IGrouping<string, Alert> same in open.GroupBy(
            alert => alert.Kind == AlertKind.ContactGrowth ? alert.Kind : $"{alert.Kind} of {alert.Meter} {alert.Circuit}"))
        {
            if (same.Count() > 1)
            {
                yield return $"{same.Count()} alerts for {same.Key}.";
            }
        }
    }

    // Rule 2: an alert that the facts do not call for is left over from the way in which they came.
    private static IEnumerable<string> Unfounded(World world, IReadOnlyList<Alert> open) =>
        from alert in open
        where AlertKind.IsHazard(alert.Kind)
        let isFounded = alert.Kind == AlertKind.ContactGrowth
            ? world.HasJoint(alert.Meter!)
            : alert.Severity < Severity.Critical || world.Dangers().Any(danger => IsAbout(alert, danger))
        where !isFounded
        select $"No fact calls for this {alert.Kind} alert of {alert.Meter}: {alert.Headline}";

    // Rule 3.
    private static IEnumerable<string> WronglyHealthy(World world, Rig rig)
    {
        foreach (string meter in World.Meters)
        {
            BoardSummary board = rig.Board(meter);
            if (board.Condition != Condition.Healthy)
            {
                continue;
            }

            // A spell of heat or overload is over once a person has decided on it. A joint or a failed test is not.
            if (world.Dangers().Any(danger => (danger.Meter ?? meter) == meter
                && !(danger.Kind is AlertKind.Overload or AlertKind.Overheating && world.IsDecided(danger, rig.Now))))
            {
                yield return $"{meter} is healthy beside a danger.";
            }

            SortedSet<int> delivered = world.Delivered[meter];
            if (delivered.Count < World.ReadingsADay || rig.Now - world.TimeOf(delivered.Max) > TimeSpan.FromDays(3))
            {
                yield return $"{meter} is healthy without current readings.";
            }

            if (board.NotWatched.Contains("untested") != (world.LatestTest(meter) is null))
            {
                yield return $"{meter} is wrong about what is not watched: {board.NotWatched}";
            }
        }
    }

    // Rule 2: a second host gets the facts that still stand, all at once and in time order.
    private static async Task AssertSameAsInOrderAsync(World world, Rig rig, List<string> story)
    {
        await using Rig orderly = await Rig.StartAsync(World.Meters.Length);
        orderly.Host.Clock.AdjustTime(rig.Now);
        orderly.SetLimits(world.LimitMegaohm);
        foreach (string meter in World.Meters)
        {
            await orderly.Meter(meter).DeliverAsync(
                world.Delivered[meter].Select(number => world.Loop(meter, number)), window: 256);
            foreach (Fact fact in world.Facts.Where(fact => fact.Meter == meter).OrderBy(fact => fact.Time))
            {
                orderly.Import(meter, Mischief.ReadingsOf(fact));
            }

            // From the first host, because a repair of a shared joint is recorded for every board behind it.
            long board = rig.Host.BoardOf(meter);
            foreach (Visit visit in rig.Host.Get<VisitLog>().Of(board).OrderBy(visit => visit.Time))
            {
                orderly.Copy(meter, visit, visit.PlaceId == board ? null : World.Kitchen);
            }
        }

        Assert.True(States(orderly) == States(rig), string.Join('\n', [States(orderly), States(rig), .. story]));

        static string States(Rig of) => string.Join('\n', World.Meters.Select(
            meter => (of.Circuit(meter)?.Contact, of.Circuit(meter, World.Kitchen)?.Insulation?.State.Reason)));
    }
}
