using System.Text.Json;
using FireRisk.Cli.Simulation;
using FireRisk.Protocol;
using FireRisk.Service.Editing;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hosting;
using FireRisk.Web;

namespace FireRisk.Cli.Tests.Reports;

public sealed class ReportVerbTests : IAsyncLifetime, IDisposable
{
    private readonly Scratch _scratch = new();

    private string Data => _scratch.PathOf("data");

    private string Output => _scratch.PathOf("report.html");

    /// <summary>A failed insulation test that is stored, but that no running host has judged yet.</summary>
    public async Task InitializeAsync()
    {
        await using FireRiskHost host = FireRiskHost.Open(ServiceSettings.OnFreePorts(Data), create: true);
        host.Get<SiteImport>().Run("buildings: [{ name: Mill <b>, boards: [{ name: Flat 1, meter: m1 }] }, { name: Quay }]");
        long lateEvening = new DateTimeOffset(2025, 3, 1, 22, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds();
        host.Get<ReadingImport>()
            .Add([("m1", new Reading { Kind = ReadingKind.Insulation, TimeMs = lateEvening, R60KiloOhm = 200 })]);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Report_WithTheServiceStopped_IsCurrent_AndInTheZoneAskedFor()
    {
        JsonElement result =
            await Run.Json("report", "mill <b>", "--data", Data, "--output", Output, "--time-zone", "Asia/Tokyo");

        string html = await File.ReadAllTextAsync(Output);
        Assert.Equal(("Mill <b>", 1), (result.GetProperty("building").GetString(), result.GetProperty("boards").GetInt32()));
        Assert.All(["<h1>Mill &lt;b&gt;</h1>", "1 board needs a visit", "Tested on 2 March 2025"], text =>
            Assert.Contains(text, html));
    }

    [Fact]
    public async Task Report_SaysThatItIsSimulated_OnlyFromADemosFolder()
    {
        await Run.Json("report", "Quay", "--data", Data, "--output", Output);
        Assert.DoesNotContain("meters are simulated", await File.ReadAllTextAsync(Output));

        DemoFolder.Create(Data, DateTimeOffset.UtcNow);
        await Run.Json("report", "Quay", "--data", Data, "--output", Output);
        Assert.Contains("meters are simulated", await File.ReadAllTextAsync(Output));
    }

    [Theory]
    [InlineData("Name one of the buildings: \"Mill <b>\", \"Quay\".")]
    [InlineData("There is no building \"Wharf\"", "Wharf")]
    [InlineData("is not a time zone", "Quay", "--time-zone", "Atlantis")]
    public async Task Report_ThatCannotBeMade_SaysWhy_AndWritesNothing(string reason, params string[] args)
    {
        Assert.Contains(reason, await Run.Refusal(["report", .. args, "--data", Data, "--output", Output]));
        Assert.False(File.Exists(Output));
    }

    [Fact]
    public async Task Report_IntoAFolderThatIsMissing_NamesIt()
    {
        Assert.Contains(
            "absent", await Run.Refusal("report", "Quay", "--data", Data, "--output", _scratch.PathOf("absent/a.html")));
    }
}
