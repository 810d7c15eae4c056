using AngleSharp.Dom;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Tests.Web;
using FireRisk.Testing.Servers;
using FireRisk.Web;

namespace FireRisk.Service.Tests.Editing;

[Collection(nameof(OnePostgreSql))]
public sealed class CorrectionTests(PostgreSql postgres) : OnBothDatabases(postgres)
{
    private static readonly string[] Flat = ["Mill", "Flat 1"];

    [SkippableTheory]
    [BothSetUps]
    public async Task MistypedTest_Withdrawn_ClearsCritical_AndReinstated_BringsItBack(SetUp setUp)
    {
        await StartAsync(setUp);
        Host.Import("m1", Test(Host.Now.AddDays(-30), 210, "sockets"), Test(Host.Now, 0.2, "sockets"));
        string results = Routes.Readings(Id(Flat));
        IDocument stale = await Pages.OpenAsync(results);
        Assert.Equal(Condition.Critical, Board(Flat).Condition);

        Assert.Contains("Say why", await RefusalAsync(results, "Withdraw the result"));
        IDocument page = await DoAsync(results, "Withdraw the result", ("Why", "It was 200"));
        Assert.Empty(Dangers);
        Assert.Equal(210, Circuits(Flat)[0].Insulation!.State.Resistance.Megaohm);
        Assert.Matches("^0.20* MΩ · sockets Withdrawn .* by Demo visitor on .* Why: It was 200", page.All(".rows li")[0]);
        Assert.Contains("already", (await Pages.SubmitAsync(stale, "Withdraw the result", ("Why", "Again"))).Refusal());

        await DoAsync(results, "Let it count again");
        Assert.Equal(Severity.Critical, Assert.Single(Dangers).Severity);
        Assert.Matches("sockets: .* counts again.*sockets: .* was withdrawn. Why: It was 200", await RecordAsync(Flat));
    }

    [SkippableFact]
    public async Task MistypedLoop_FoundByItsDayAndWithdrawn_EndsItsAlert()
    {
        await StartAsync();
        Host.Import(
            "m1", Enumerable.Range(1, 40).Select(day => Sample.Loop(Host.Now.AddDays(day - 41), 0.45 + (0.001 * (day % 3)))));
        Host.Import("m1", Enumerable.Range(0, 6).Select(hour => Sample.Loop(Host.Now.AddHours(-hour), 4.5)));
        Assert.Equal(Condition.Critical, Board(Flat).Condition);

        string before = $"{Routes.Readings(Id(Flat))}?until={Host.Now.AddDays(-1):yyyy-MM-dd}";
        Assert.StartsWith("451 mΩ", (await Pages.OpenAsync(before)).All(".rows li")[0]);
        for (int row = 0; row < 6; row++)
        {
            await DoAsync(Routes.Readings(Id(Flat)), "Withdraw the result", ("Why", "It was 0.45"));
        }

        Assert.Empty(Dangers);
        Assert.Equal(40, Circuits(Flat)[0].LoopReadings);
    }

    [SkippableTheory]
    [BothSetUps]
    public async Task Import_Undone_LeavesTheBoardAsItWas_AndCanBeImportedAgain(SetUp setUp)
    {
        await StartAsync(setUp);
        Host.Import("m1", Sample.History(Host.Now, 60));
        (Condition, string) before = (Board(Flat).Condition, Board(Flat).Sentence);
        Host.Import("m1", Test(Host.Now, 0.2, "Somebody else's cooker"));
        Assert.Contains("Flat 1, Mill", (await Pages.OpenAsync("/imports")).All(".rows li")[0]);

        await DoAsync("/imports", "Undo it", ("Why", "Wrong flat"));
        Assert.Empty(Dangers);
        Assert.Equal(before, (Board(Flat).Condition, Board(Flat).Sentence));
        Assert.Contains("was undone. Why: Wrong flat", await RecordAsync(Flat));

        Host.Import("m1", Test(Host.Now, 0.2, "Somebody else's cooker"));
        Assert.Equal(Condition.Critical, Board(Flat).Condition);
    }

    [SkippableTheory]
    [BothSetUps]
    public async Task Rewiring_RecordedByMistake_AndWithdrawn_BringsTheJointBack(SetUp setUp)
    {
        await StartAsync(setUp);
        Host.Import("m1", Sample.LooseJoint(Host.Now));
        double watts = Board(Flat).Watts!.Value;
        Assert.InRange(watts, 11.5, 13.5);

        await DoAsync(Routes.Visit("m1"), "Record the visit", ("Rewiring", "on"));
        Assert.Empty(Dangers);
        string visit = await CorrectionAsync();
        IDocument stale = await Pages.OpenAsync(visit);
        await DoAsync(visit, "Withdraw the visit", ("Why", "That was next door"));

        Assert.Equal((AlertKind.ContactGrowth, watts), (Assert.Single(Dangers).Kind, Board(Flat).Watts));
        Assert.Empty(Host.Get<VisitLog>().Of(Id(Flat)));
        Assert.Matches("rewiring .* was withdrawn. Why: That was next door Demo visitor", await RecordAsync(Flat));
        Assert.Contains("already", (await Pages.SubmitAsync(stale, "Correct the visit", ("Why", "Late"))).Refusal());
    }

    [SkippableFact]
    public async Task Repair_CorrectedToAnInspection_KeepsItsTimeAndNote_AndTheJointIsBack()
    {
        await StartAsync();
        Host.Import("m1", Sample.LooseJoint(Host.Now));
        Host.Clock.Advance(TimeSpan.FromSeconds(42));
        DateTimeOffset time = Host.Now;
        await DoAsync(Routes.Visit("m1"), "Record the visit", ("Repair", "on"), ("Note", "Looked at the terminals"));
        Host.Clock.Advance(TimeSpan.FromHours(1));

        Assert.Contains("Say why", await RefusalAsync(await CorrectionAsync(), "Correct the visit", ("Inspection", "on")));
        await DoAsync(await CorrectionAsync(), "Correct the visit", ("Inspection", "on"), ("Why", "Nothing was remade"));

        Visit visit = Assert.Single(Host.Get<VisitLog>().Of(Id(Flat)));
        Assert.Equal((VisitKind.Inspection, time, "Looked at the terminals"), (visit.Kind, visit.Time, visit.Note));
        Assert.Equal(AlertKind.ContactGrowth, Assert.Single(Dangers).Kind);
        Assert.Equal(404, (int)(await Pages.OpenAsync(Routes.Visit(Id("Depot", "Store"), visit.Id))).StatusCode);
    }

    private async Task<string> CorrectionAsync() =>
        (await Pages.OpenAsync(Routes.Board("m1"))).QuerySelector("#visits a")!.GetAttribute("href")!;
}
