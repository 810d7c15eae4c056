using FireRisk.Service.Ingest.Samples;
using FireRisk.Service.People;

namespace FireRisk.Service.Tests.Samples;

public sealed class SamplePageTests : IAsyncLifetime
{
    private TestHost _host = null!;

    public async Task InitializeAsync() => _host = await Estate.StartAsync();

    public async Task DisposeAsync() => await _host.DisposeAsync();

    [Theory]
    [InlineData("Viewer", false)]
    [InlineData("Manager", true)]
    public async Task LiveValues_AreShownOnlyToThoseWhoManageTheBuilding(string role, bool areShown)
    {
        Say(Estate.OurMeter, $"{Estate.OurMeter}/status/pm1:0", """{"voltage":231.7,"apower":1234}""");
        using Person person = await Person.LogInAsync(_host, Enum.Parse<Role>(role), Estate.Ours);
        using Person program = Person.WithToken(_host, Enum.Parse<Role>(role));

        Assert.Equal(areShown, (await person.GetAsync($"/meters/{Estate.OurMeter}")).Body.Contains("1234 W"));
        Assert.Equal(
            areShown
                ? 1
                : 0, (await program.GetAsync($"/api/v1/meters/{Estate.OurMeter}")).Json.GetProperty("latest").GetArrayLength());
    }

    [Fact]
    public async Task AGateway_IsMapped_AfterABadMappingIsRefused()
    {
        using Person manager = await Person.LogInAsync(_host, Role.Manager);
        (string, string)[] place = [("make", "OtherJson"), ("building", "Yard"), ("board", "Pump"), ("threePhase", "true")];
        Assert.Contains("another id", (await manager.PostAsync("/add-device", [("meter", "tele"), .. place])).Refusal);
        Assert.Contains("pump/data", (await manager.PostAsync("/add-device", [("meter", "pump"), .. place])).Body);
        Say("pump", "pump/data", """{"r1":2314}""");
        Assert.Contains("has sent no mains voltage", (await manager.GetAsync("/meters/pump")).Body);

        Assert.Contains("line 1", (await manager.PostAsync("/meters/pump/device", ("mapping", "volt = r1"))).Refusal);
        await manager.PostAsync("/meters/pump/device", ("mapping", "L1 volts = r1 / 10"));
        await Eventually.Holds(async () =>
        {
            Say("pump", "pump/data", """{"r1":2314}""");
            return (await manager.GetAsync("/meters/pump")).Body.Contains("231.4 V");
        });
    }

    private void Say(string meter, string topic, string payload)
    {
        _host.Get<SampleIntake>().Take(meter, new SampleMessage(topic, System.Text.Encoding.UTF8.GetBytes(payload)));
        _host.Get<SampleIntake>().Flush();
    }
}
