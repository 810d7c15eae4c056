using FireRisk.Protocol;
using FireRisk.Service.Alerts;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;

namespace FireRisk.Service.Tests.Promise;

internal enum Joint
{
    None,
    InFirstFlat,
    InSupply,
}

/// <summary>Something that was measured on a flat's kitchen circuit, and the import that it came in.</summary>
/// <param name="Kind">The kind of alert that it bears on.</param>
/// <param name="Value">MΩ, °C or A.</param>
internal sealed record Fact(string Kind, string Meter, DateTimeOffset Time, double Value, long Import);

internal sealed record Work(string Meter, string Circuit, VisitKind Kind, DateTimeOffset Time, long Id);

/// <summary>A danger that the facts put beyond doubt.</summary>
/// <param name="Meter">Null for the supply.</param>
/// <param name="Shown">The time of the latest evidence of it.</param>
internal sealed record Danger(string Kind, string? Meter, DateTimeOffset Shown);

/// <summary>
/// What is true in a block of three flats, and what the host has been told. It works out the dangers from the set of facts, by
/// the manual's limits, and shares no code with the host. So it cannot depend on the order in which the facts came.
/// </summary>
internal sealed class World(DateTimeOffset start, Joint joint)
{
    public const string Kitchen = "Kitchen";
    public const int ReadingsADay = 12;
    public const int DaysBeforeStart = 45;
    public const int DayOfJoint = 40;

    public static readonly string[] Meters = ["flat-1", "flat-2", "flat-3"];

    public Joint Joint => joint;

    public double LimitMegaohm { get; set; } = 1;

    public List<Fact> Facts { get; } = [];

    public List<Work> Works { get; } = [];

    /// <summary>The numbers of the loop readings that each meter has delivered.</summary>
    public Dictionary<string, SortedSet<int>> Delivered { get; } = Meters.ToDictionary(meter => meter, _ => new SortedSet<int>());

    /// <summary>What stood when a person closed its alert, and when they did.</summary>
    public List<(Danger Danger, DateTimeOffset Time)> Decisions { get; } = [];

    public DateTimeOffset TimeOf(int number) => start.AddDays(-DaysBeforeStart).AddHours(2 * number);

    public int TakenBy(DateTimeOffset time) => (int)((time - TimeOf(0)).TotalHours / 2) + 1;

    public bool HasJoint(string meter) => joint == Joint.InSupply || (joint == Joint.InFirstFlat && meter == Meters[0]);

    // 150 mΩ is 38 W at 16 A, against a limit of 20 W. No repair ever mends it.
    public Reading Loop(string meter, int number)
    {
        double noise = 0.004 * (new Random((number * 7919) + meter[^1]).NextDouble() - 0.5);
        double excess = HasJoint(meter) && number >= DayOfJoint * ReadingsADay ? 0.15 : 0;
        Reading reading = Sample.Loop(TimeOf(number), 0.45 + excess + noise);
        (reading.Boot, reading.Seq, reading.UptimeMs) = (1, number, 60_000 + (number * 2 * TimeSpan.MillisecondsPerHour));
        return reading;
    }

    public Fact? LatestTest(string meter) => Since(AlertKind.Insulation, meter, VisitKind.Rewiring).MaxBy(test => test.Time);

    public IEnumerable<Danger> Dangers()
    {
        foreach (string meter in Meters)
        {
            if (LatestTest(meter) is { } test && test.Value < LimitMegaohm)
            {
                yield return new Danger(AlertKind.Insulation, meter, test.Time);
            }

            if (Since(AlertKind.Overheating, meter, VisitKind.Repair, VisitKind.Rewiring).MaxBy(one => one.Time) is { } heat)
            {
                yield return new Danger(AlertKind.Overheating, meter, heat.Time);
            }

            if (Since(AlertKind.Overload, meter).MaxBy(one => one.Time) is { } overload)
            {
                yield return new Danger(AlertKind.Overload, meter, overload.Time);
            }
        }

        string[] showing = [.. Meters.Where(ShowsJoint)];
        if (showing.Length > 0)
        {
            DateTimeOffset shown = showing.Max(meter => TimeOf(Delivered[meter].Max));
            yield return new Danger(AlertKind.ContactGrowth, joint == Joint.InSupply ? null : Meters[0], shown);
        }
    }

    /// <summary>A test is answered only by a decision on that test. What goes on must be back within a day.</summary>
    public bool IsDecided(Danger danger, DateTimeOffset now) => Decisions.Exists(decision =>
    {
        if ((decision.Danger.Kind, decision.Danger.Meter) != (danger.Kind, danger.Meter))
        {
            return false;
        }

        return danger.Kind == AlertKind.Insulation
            ? decision.Danger == danger
            : danger.Shown <= decision.Danger.Shown || now - decision.Time < TimeSpan.FromDays(1);
    });

    // A whole baseline and two days of the rise, and two days more since anybody claimed to have mended it.
    private bool ShowsJoint(string meter)
    {
        const int Enough = (DayOfJoint + 2) * ReadingsADay;
        SortedSet<int> delivered = Delivered[meter];
        DateTimeOffset? claimed = Works.Where(work => work.Circuit == Reading.MainCircuit).Max(
            work => (DateTimeOffset?)work.Time);
        return HasJoint(meter) && delivered.GetViewBetween(0, Enough - 1).Count == Enough
            && delivered.Count(number => !(TimeOf(number) <= claimed)) >= 2 * ReadingsADay;
    }

    private IEnumerable<Fact> Since(string kind, string meter, params VisitKind[] endedBy) => Facts.Where(
        fact => (fact.Kind, fact.Meter) == (kind, meter) && !Works.Exists(
            work => (work.Meter, work.Circuit) == (meter, Kitchen) && endedBy.Contains(work.Kind) && work.Time > fact.Time));
}
