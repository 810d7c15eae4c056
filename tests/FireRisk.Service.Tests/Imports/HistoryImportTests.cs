using System.Text;
using FireRisk.Files;
using FireRisk.Files.Tables;
using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hosting;
using FireRisk.Service.Imports;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Tests.Imports;

public sealed class HistoryImportTests : IAsyncLifetime
{
    private const string Site = """
        buildings:
          - name: Mill
            boards:
              - { name: Flat 1, meter: m1 }
              - { name: Cellar }
          - name: Forge
            boards:
              - { name: Flat 1, meter: mill-attic }
        """;

    private static readonly Visitor Admin = new("admin", Role.Admin);

    private TestHost _host = null!;

    private Visitor OfTheMill => new("manager", Role.Manager, new HashSet<long> { _host.Building("Mill") });

    public async Task InitializeAsync()
    {
        _host = await TestHost.StartAsync();
        _host.Get<SiteImport>().Run(Site);
        _host.Get<MeterRegistry>().Add("m1", "mill-attic", "spare");
    }

    public async Task DisposeAsync() => await _host.DisposeAsync();

    [Fact]
    public void Names_InABuilding_FindItsBoardsAndMeters_AndNeverAnothers()
    {
        string[] names = ["flat 1", "M1", "cellar", "Attic", "attic", "mill-attic", "spare", "Щит: №1"];

        var boards = Import(Loops(names), "mill", OfTheMill);

        Assert.Equal(
            [
                "Flat 1 m1", "Cellar mill-cellar", "Attic mill-attic-2", "mill-attic mill-mill-attic", "spare mill-spare",
                "Щит: №1 mill-1",
            ],
            boards.Select(board => $"{board.Board} {board.Meter}"));
        Site site = _host.Get<SiteStore>().Current.Site;
        Assert.All(boards, board => Assert.Equal("Mill", site.PlaceOf(board.Meter)!.Building.Name));
        Assert.Equal(0, Import(Loops(names), "Mill", OfTheMill).Sum(board => board.Added));
    }

    [Fact]
    public void Import_BeyondAVisitorsBuildingsOrRole_IsRefused()
    {
        Assert.Throws<RefusalException>(() => Import(Loops("Flat 1"), "Forge", OfTheMill));
        Assert.Throws<RefusalException>(() => Import(Loops("mill-attic"), null, OfTheMill));
        Assert.Throws<RefusalException>(() => Import(Loops("m1"), "Mill", OfTheMill with { Role = Role.Viewer }));
        Assert.Throws<RefusalException>(() => _host.Get<HistoryImport>().Preview(Read(Loops("Flat 1")), "Forge", OfTheMill));
        Assert.Equal(0, Count("readings"));
    }

    [Fact]
    public void History_ImportedAgainWithItsBuilding_MovesInAndAddsNothing()
    {
        Import(Loops("db7"), null, Admin);

        ImportedBoard board = Assert.Single(Import(Loops("db7"), "Annex", Admin));

        Assert.Equal((0, "Annex"), (board.Added, _host.Get<SiteStore>().Current.Site.PlaceOf("db7")!.Building.Name));
    }

    [Fact]
    public void Import_ThatFailsAfterItsReadingsAreWritten_ChangesNothing()
    {
        string endless = string.Concat(Enumerable.Range(0, 300).Select(way => $"Loft,{way},2025-03-17,5\n"));
        long[] Counts() => [.. "readings meters places boots imports".Split(' ').Select(Count)];
        long[] before = Counts();

        Assert.Throws<InputException>(() => Import($"board,circuit,date,r60\nAttic,a,2025-03-17,5\n{endless}", "Mill", Admin));

        Assert.Equal(before, Counts());
    }

    [Theory]
    [InlineData("0.3", "200")]
    [InlineData("200", "0.3")]
    public void TestsOfOneCircuitOnOneDay_AreJudgedByTheWorst(string first, string second)
    {
        Import($"meter,circuit,date,r60\nm1,Sockets,2025-03-17,{first}\nm1,sockets,2025-03-17,{second}\n", null, Admin);

        Alert alert = Assert.Single(Alerts(AlertKind.Insulation));
        Assert.Equal(("Sockets", Severity.Critical), (alert.Circuit, alert.Severity));
    }

    [Fact]
    public void StepFromAHandHeldTesterToAMeter_IsNoGrowth()
    {
        IEnumerable<string> rows =
            Sample.History(_host.Now.AddDays(-20), 20).Select(r => $"m1,{r.TimeMs},{(r.MicroOhm / 1000) - 100},20");
        Import(string.Join('\n', rows.Prepend("meter,time,loop (mΩ),celsius")), null, Admin);

        _host.Import("m1", Sample.History(_host.Now, 20));

        Assert.Equal(480, Count("readings"));
        Assert.Empty(Alerts(AlertKind.ContactGrowth));
    }

    [Fact]
    public void ColumnOfRowNumbers_TakenForNames_IsRefusedByLine()
    {
        string[] numbers = [.. Enumerable.Range(1, BoardFinder.MostNewBoards + 1).Select(number => $"{number}")];
        string circuits =
            string.Concat(numbers.Select(number => $"m1,{number},2025-03-17,5\n").Prepend("meter,circuit,date,r60\n"));

        Assert.Equal(
            BoardFinder.MostNewBoards + 2, Assert.Throws<InputException>(() => Import(Loops(numbers), null, Admin)).Line);
        Assert.Equal(PointFinder.MostCircuits + 2, Assert.Throws<InputException>(() => Import(circuits, null, Admin)).Line);
    }

    private static string Loops(params string[] boards) =>
        string.Concat(boards.Select(board => $"{board},2025-03-17,0.4\n").Prepend("board,date,ohm\n"));

    private ImportFile Read(string text)
    {
        using var table = TableFile.Open(new MemoryStream(Encoding.UTF8.GetBytes(text)), "history.csv");
        return ImportFile.Read(ImportFile.Open(table, new()), new ImportOptions(), _host.Now, CancellationToken.None);
    }

    private IReadOnlyList<ImportedBoard> Import(string text, string? building, Visitor visitor)
    {
        IReadOnlyList<ImportedBoard> boards = _host.Get<HistoryImport>().Run(Read(text), building, visitor).Boards;
        _host.CatchUp();
        return boards;
    }

    private IEnumerable<Alert> Alerts(string kind) =>
        _host.Get<AlertQueries>().List(new()).Items.Where(alert => alert.Kind == kind);

    private long Count(string table) => _host.Get<Database>().Read(sql => sql.First<long>($"SELECT COUNT(*) FROM {table}"));
}
