using System.Text.Json;
using FireRisk.Risk.Samples;
using FireRisk.Risk.Watching;
using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hazards.Sections;
using FireRisk.Service.Hazards.Watching;
using FireRisk.Service.Hosting;
using FireRisk.Service.Ingest.Samples;
using FireRisk.Service.Monitoring;
using FireRisk.Service.Portfolio;
using FireRisk.Simulator.Blocks;
using FireRisk.Simulator.Physics;
using FireRisk.Testing.Servers;
using FireRisk.Web;

namespace FireRisk.Cli.Tests.Sections;

// Five days of a block with a joint in its riser's neutral, a hot terminal, a leak and a lost neutral.
public sealed class LiveAndWatchTests(PostgreSql postgres) : IClassFixture<PostgreSql>, IDisposable
{
    private const int Days = 5;

    private readonly Scratch _scratch = new();
    private readonly List<(string Meter, Sample Sample)> _samples = [];
    private readonly Dictionary<string, string> _passwords = [];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Service_AgreesWithWatch_AcrossARestart_AndWithOneMetersBacklogLast()
    {
        (string site, JsonElement watched) = await WatchAsync();
        ServiceSettings settings = ServiceSettings.OnFreePorts(_scratch.PathOf("data"));
        long restartMs = _samples[_samples.Count * 3 / 4].Sample.TimeMs;
        await using (FireRiskHost first = await FireRiskHost.StartAsync(settings))
        {
            Describe(first, site);
            await SendAsync(first, (meter, timeMs) => timeMs < restartMs);
        }

        await using FireRiskHost second = await FireRiskHost.StartAsync(settings);
        await SendAsync(second, (meter, timeMs) => timeMs >= restartMs && meter != "flat-3");
        await SendAsync(second, (meter, timeMs) => timeMs >= restartMs && meter == "flat-3");

        AssertSame(watched, second);
    }

    [SkippableFact]
    public async Task TwoHosts_ThatEachHearSomeMeters_AgreeWithWatch()
    {
        string database = await postgres.NewDatabaseAsync();
        (string site, JsonElement watched) = await WatchAsync();
        await using FireRiskHost one =
            await FireRiskHost.StartAsync(ServiceSettings.OnFreePorts(_scratch.PathOf("one")) with { Postgres = database });
        await using FireRiskHost other =
            await FireRiskHost.StartAsync(ServiceSettings.OnFreePorts(_scratch.PathOf("other")) with { Postgres = database });
        Describe(one, site);

        await Task.WhenAll(
            Task.Run(() => SendAsync(one, (meter, _) => meter is "intake" or "flat-2")),
            Task.Run(() => SendAsync(other, (meter, _) => meter is "flat-1" or "flat-3")));

        AssertSame(watched, one);
        AssertSame(watched, other);
    }

    private static void AssertSame(JsonElement watched, FireRiskHost host)
    {
        host.Get<Estimates>().CatchUp();
        BoardSummary BoardOf(JsonElement row) => host.Get<PortfolioQueries>().Board(row.GetProperty("meter").GetString()!)!;
        JsonElement joint = Assert.Single(watched.GetProperty("findings").EnumerateArray());
        JsonElement[] hazards = [.. watched.GetProperty("hazards").EnumerateArray()];
        Assert.Equal(
            ["overheating", "residual-current", "voltage"], hazards.Select(hazard => hazard.GetProperty("kind").GetString()));

        LiveWatch live = host.Get<SectionQueries>().Watch(BoardOf(joint).BuildingId)!;
        WatchFinding found = Assert.Single(live.Findings, finding => finding.Joint is not null);
        Assert.Equal(joint.GetProperty("excessOhm").GetDouble(), found.Joint!.ExcessOhm, 1e-9);
        Assert.Equal("neutral, between Intake and Flat 1", found.Joint.Where);
        Assert.Equal(
            hazards.Select(hazard => $"{BoardOf(hazard).Id} {hazard.GetProperty("kind")} {hazard.GetProperty("severity")} "
                    + hazard.GetProperty("evidence").GetString())
                .Append($"{BoardOf(joint).Id} contact-growth {joint.GetProperty("severity")} {found.Summary}").Order(),
            host.Get<AlertQueries>().List(new AlertFilter()).Items.Where(alert => AlertKind.IsHazard(alert.Kind))
                .Select(alert => $"{alert.BoardId} {alert.Kind} {alert.Severity.ToString().ToLowerInvariant()} {alert.Evidence}")
                .Order());

        // "watch" also fits the hours since the last judgement.
        Assert.All(watched.GetProperty("sections").EnumerateArray(), row => Assert.InRange(
            live.SectionTo(BoardOf(row).Id)!.Highest!.Ohm, row.GetProperty("low").GetDouble(),
            row.GetProperty("high").GetDouble()));
    }

    private async Task<(string Site, JsonElement Report)> WatchAsync()
    {
        var start = new DateTimeOffset(DateTime.UtcNow.Date.AddDays(-Days - 1));
        var block = new BlockOfFlats(new BlockPlan(1) { Flats = 3, Plugs = 0, HasSensors = true, HasUpsets = false });
        block.Wiring.Riser[0].Joints.Add((Conductor.N, Joint.Sudden(block.TimeOf(3), 0.06)));
        block.Wiring["flat-1"].HotTerminal = Joint.Sudden(block.TimeOf(3), 0.04);
        block.Wiring["flat-2"].Damp = time => time > block.TimeOf(4) ? 40 : 0;
        block.LostNeutral = (block.TimeOf(4.76), block.TimeOf(4.8));
        using (var file = new StreamWriter(_scratch.PathOf("samples.csv")))
        {
            SampleSink table = SampleTable.Begin(file);
            block.LiveUntil(Days + 0.01, (CheapMeter meter, in Sample sample) =>
            {
                _samples.Add(
                    (meter.Id, sample with { TimeMs = sample.TimeMs + (long)(start - block.Plan.Start).TotalMilliseconds }));
                table(meter, _samples[^1].Sample);
            });
        }

        await File.WriteAllTextAsync(_scratch.PathOf("site.yaml"), block.Wiring.SiteYaml);
        return (block.Wiring.SiteYaml,
            await Run.Json("watch", _scratch.PathOf("samples.csv"), "--site", _scratch.PathOf("site.yaml")));
    }

    private void Describe(FireRiskHost host, string site)
    {
        host.Get<SiteImport>().Run(site);
        foreach (string meter in _samples.Select(each => each.Meter).Distinct())
        {
            _passwords[meter] = host.Get<MeterRegistry>().Add(meter)[0].Password;
        }
    }

    // Each meter sends its whole part before the next begins, and the host concludes what it can in between.
    private async Task SendAsync(FireRiskHost host, Func<string, long, bool> isWanted)
    {
        SampleIntake intake = host.Get<SampleIntake>();
        foreach (IGrouping<string, Sample> samples in _samples.Where(each => isWanted(each.Meter, each.Sample.TimeMs))
            .GroupBy(each => each.Meter, each => each.Sample))
        {
            long expected = intake.Stored + samples.Count();
            using var publisher = new MeterPublisher(samples.Key, _passwords[samples.Key], host.Mqtt!);
            foreach ((string topic, string payload) in samples.Chunk(90).Select(some => MakersMessages.Ours(samples.Key, some)))
            {
                await publisher.PublishAsync(topic, payload, CancellationToken.None);
            }

            await Eventually.Holds(() => intake.Stored == expected);
            host.Get<Estimates>().CatchUp();
        }
    }
}
