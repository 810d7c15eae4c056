using AngleSharp.Dom;
using FireRisk.Protocol;
using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Tests.Web;
using FireRisk.Testing.Servers;
using FireRisk.Web;

namespace FireRisk.Service.Tests.Editing;

/// <summary>Tests that use the pages of a site with two buildings, on SQLite or on PostgreSQL.</summary>
public abstract class OnBothDatabases(PostgreSql postgres) : IAsyncLifetime
{
    private const string Site = """
        buildings:
          - name: Mill
            boards:
              - name: Flat 1
                meter: m1
                circuits: [{ name: sockets, breaker: B16, cable: { metres: 20, mm2: 2.5 } }]
              - { name: Flat 2 }
          - name: Depot
            boards: [{ name: Store }]
        """;

    private Dashboard? _dashboard;
    private long _boot;

    internal Dashboard Pages => _dashboard!;

    internal TestHost Host => Pages.Host;

    internal IReadOnlyList<Alert> Dangers =>
        [.. Host.Get<AlertQueries>().List(new AlertFilter()).Items.Where(alert => Hazards.AlertKind.IsHazard(alert.Kind))];

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await (_dashboard?.DisposeAsync() ?? ValueTask.CompletedTask);

    internal static Reading Test(DateTimeOffset time, double megaohm, string circuit)
    {
        Reading test = Sample.Insulation(time, megaohm);
        test.Circuit = circuit;
        return test;
    }

    internal async Task StartAsync(SetUp setUp = SetUp.Embedded)
    {
        _dashboard = await Dashboard.StartAsync(await postgres.NewDatabaseIfUsedAsync(setUp));
        Host.Get<SiteImport>().Run(Site);
        Host.CatchUp();
    }

    /// <summary>By its names, from the building down.</summary>
    internal long Id(params string[] path) => path.Aggregate(
        Places.Unassigned, (parent, name) => Host.Get<PlaceDirectory>().Within(parent).Last(place => place.Name == name).Id);

    internal BoardSummary Board(params string[] path) => Host.Get<PortfolioQueries>().Board(Id(path))!;

    internal IReadOnlyList<CircuitReport> Circuits(params string[] path) => Host.Get<CircuitQueries>().Of(Id(path));

    internal void Send(string meter, List<Reading> readings) => Host.Deliver(meter, readings.OfBoot(++_boot));

    /// <summary>Requires that it is accepted, and returns when estimates and alerts have followed.</summary>
    internal async Task<IDocument> DoAsync(string path, string button, params (string Label, string Value)[] fields)
    {
        IDocument page = await Pages.SubmitAsync(path, button, fields);
        Assert.Equal(("", 200), (page.Refusal(), (int)page.StatusCode));
        Host.CatchUp();
        return page;
    }

    internal async Task<string> RefusalAsync(string path, string button, params (string Label, string Value)[] fields) =>
        (await Pages.SubmitAsync(path, button, fields)).Refusal();

    internal async Task<string> RecordAsync(params string[] board) =>
        (await Pages.OpenAsync(Routes.Record(Id(board)))).Text("main");
}
