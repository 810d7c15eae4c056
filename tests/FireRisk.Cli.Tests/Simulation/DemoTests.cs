using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hosting;
using FireRisk.Service.Portfolio;
using FireRisk.Web;

namespace FireRisk.Cli.Tests.Simulation;

public sealed class DemoTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private string Data => _scratch.PathOf("data");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Demo_FindsEachScriptedFaultAndNothingElse_AndCarriesOnWhenRunAgain()
    {
        await using (RunningDemo first = await RunningDemo.StartAsync(Data))
        {
            (await first.Http.GetAsync("/healthz")).EnsureSuccessStatusCode();
        }

        await using FireRiskHost host = FireRiskHost.Open(ServiceSettings.OnFreePorts(Data));
        CircuitQueries circuits = host.Get<CircuitQueries>();
        long readings = circuits.Circuit("sim-mill-3")!.LoopReadings;
        await using RunningDemo second = await RunningDemo.StartAsync(Data);

        CircuitReport flat = circuits.Circuit("sim-mill-3")!;
        IReadOnlyList<LoopPoint> history = circuits.LoopHistory(flat);
        Assert.InRange((history[^1].Time - history[0].Time).TotalDays, 175, 181);
        Assert.InRange(flat.LoopReadings - readings, 0, 3);
        Assert.Equal(0.042, flat.Contact!.ExcessOhm, 0.008);
        Assert.Equal(
            [
                "sim-harbour-flat-1 contact-growth", "sim-harbour-flat-1 overheating", "sim-harbour-flat-2 residual-current",
                "sim-mill-3 contact-growth", "sim-mill-laundry insulation",
            ],
            host.Get<AlertQueries>().List(new AlertFilter(), 0, 100).Items.Select(alert => $"{alert.Meter} {alert.Kind}")
                .Order());
        ILookup<Condition, BoardSummary> boards =
            host.Get<PortfolioQueries>().Boards(new BoardFilter(), 0, 100).Items.ToLookup(board => board.Condition);
        Assert.Equal(8, boards[Condition.Healthy].Count());
        Assert.Single(boards[Condition.Learning]);
    }

    [Fact]
    public async Task Folder_OfARealSite_IsRefused()
    {
        await using (FireRiskHost host = FireRiskHost.Open(ServiceSettings.OnFreePorts(Data), create: true))
        {
            host.Get<SiteImport>().Run("buildings:\n  - name: Home\n    boards:\n      - name: Main\n");
        }

        Assert.Contains("describes a real site", await Run.Refusal("demo", "--data", Data));
    }

    [Theory]
    [InlineData("""{"version":2,"start":"2025-01-01T00:00:00Z"}""", "a newer FireRisk")]
    [InlineData("""{"version":1,""", "damaged")]
    public async Task Marker_ThatCannotBeRead_IsRefusedByName(string marker, string cause)
    {
        _scratch.Write("demo.json", marker);

        Assert.Matches($"demo.json.*{cause}", await Run.Refusal("demo", "--data", _scratch.Folder));
    }
}
