using System.Text.Json;
using FireRisk.Protocol;
using FireRisk.Service.Tests;
using FireRisk.Web;

namespace FireRisk.Cli.Tests.Hosting;

public sealed class MeterVerbTests : IDisposable
{
    private readonly DataFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Theory]
    [InlineData("flat/3", "cannot be a meter's id")]
    [InlineData("flat-1", "already a meter flat-1")]
    [InlineData("flat-2", "named twice")]
    [InlineData("--jsno", "no option --jsno")]
    public async Task Add_WithOneBadId_AddsNone(string id, string cause)
    {
        await _data.JsonAsync("meter", "add", "flat-1");

        Assert.Contains(cause, await _data.RefusalAsync("meter", "add", "flat-2", id));

        Assert.Equal(
            "flat-1", Assert.Single((await _data.JsonAsync("meter", "list")).EnumerateArray()).GetProperty("id").GetString());
    }

    [Fact]
    public async Task Export_OfAFolderWithNoDatabase_IsRefused() =>
        Assert.Contains("there is no database", await _data.RefusalAsync("export"));

    [Fact]
    public async Task Export_ChoosesByDayAndMeter_AndKeepsAFormulaText()
    {
        await using FireRiskHost host = await _data.StartAsync();
        using TestMeter meter = await _data.AddMeterAsync("flat-1", () => host.Mqtt!);
        List<Reading> readings = Sample.History(new DateTimeOffset(2025, 3, 4, 0, 0, 0, TimeSpan.Zero), 3).OfBoot(1);
        readings[^1].Circuit = "=1+1";
        await meter.DeliverAsync(readings);

        Assert.Equal(12, (await _data.ExportAsync("--from", "2025-03-02", "--to", "2025-03-02", "--meter", "flat-1")).Length);
        Assert.Equal("'=1+1", Assert.Single(await _data.ExportAsync("--from", "2025-03-04")).Split(',')[5]);
        Assert.Contains("like 2026-01-31", await _data.RefusalAsync("export", "--from", "03/04/2025"));
        Assert.Contains("no meter flat-2", await _data.RefusalAsync("export", "--meter", "flat-2"));
    }

    [Fact]
    public async Task Mosquitto_RunAgain_KeepsTheHostsLoginAndDropsARevokedMeter()
    {
        JsonElement added = await _data.JsonAsync("meter", "add", "flat-1", "flat-2");
        await _data.JsonAsync("mosquitto", _data.PathOf("broker"));
        string[] before = File.ReadAllLines(_data.PathOf("broker/firerisk.passwords"));
        await _data.JsonAsync("meter", "revoke", "flat-2");

        JsonElement again = await _data.JsonAsync("mosquitto", _data.PathOf("broker"));

        Assert.Equal(["firerisk.host", "home.assistant", "flat-1", "flat-2"], before.Select(line => line.Split(':')[0]));
        Assert.DoesNotContain(added[0].GetProperty("password").GetString()!, before[2]);
        Assert.Equal(before[..3], File.ReadAllLines(_data.PathOf("broker/firerisk.passwords")));
        Assert.Equal(0, again.GetProperty("logins").GetArrayLength());
    }
}
