using FireRisk.Protocol;
using FireRisk.Service.Hazards;
using FireRisk.Service.Ingest;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;
using FireRisk.Testing.Servers;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace FireRisk.Service.Tests.Ingest;

[Collection(nameof(OnePostgreSql))]
public class OutageTests(PostgreSql postgres)
{
    [SkippableTheory, BothSetUps]
    public async Task LostDatabase_MeansNoAckAndFailingHealth_UntilItIsBack(SetUp setUp)
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows does not let an open file be moved.");
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        TestMeter meter = await site.AddMeterAsync("flat-1");
        List<Reading> readings = Sample.History(site.Now, 2).OfBoot(1);
        await meter.DeliverAsync(readings[..12]);
        Assert.True(await site.IsHealthyAsync());
        string file = Path.Combine(site.Host.Settings.Data, SqliteDatabase.FileName);

        (setUp == SetUp.Embedded ? () => File.Move(file, file + ".lost") : (Action)postgres.Crash)();
        try
        {
            await Task.WhenAll(readings[12..].Select(meter.PublishAsync));
            await Eventually.Holds(
                async () => (await site.Get<Intake>().CheckHealthAsync(new())).Status == HealthStatus.Unhealthy);
            Assert.False(await site.IsHealthyAsync());
            Assert.Equal(12, meter.Acks.Count);
        }
        finally
        {
            await (setUp == SetUp.Embedded ? Task.Run(() => File.Move(file + ".lost", file)) : postgres.RestartAsync());
        }

        await Eventually.Holds(() => meter.Acks.Count == 24);
        await Eventually.Holds(site.IsHealthyAsync);
        Assert.Equal(24, site.Circuit("flat-1").LoopReadings);
    }

    [SkippableFact]
    public async Task BrokerRestart_LosesNothing()
    {
        await using Installation site = await Installation.StartAsync(SetUp.ScaleOut, postgres);
        TestMeter meter = await site.AddMeterAsync("flat-1");
        List<Reading> readings = Sample.LooseJoint(site.Now).OfBoot(1);
        await meter.DeliverAsync(readings[..500]);
        Task rest;

        using (new HeldDatabase(site.Get<Database>()))
        {
            rest = meter.DeliverAsync(readings[500..]);
            await Eventually.Holds(() => site.Get<Intake>().Waiting > 0);
            site.Mosquitto!.Kill();
            await Eventually.Holds(async () => !await site.IsHealthyAsync());
        }

        await site.Mosquitto.RestartAsync();
        await rest;
        Assert.True(await site.IsHealthyAsync());
        Assert.Equal(readings.Count, site.Circuit("flat-1").LoopReadings);
        Assert.Equal(AlertKind.ContactGrowth, Assert.Single(site.OpenAlerts()).Kind);
    }

    [SkippableTheory, BothSetUps]
    public async Task Restart_GoesOnWhereItWas_WithoutReadingTheHistory(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        TestMeter meter = await site.AddMeterAsync("restarted");
        List<Reading> readings = Sample.LooseJoint(site.Now).OfBoot(1);
        site.Host.Import("unbroken", Sample.LooseJoint(site.Now));
        await meter.DeliverAsync(readings[..900]);
        site.Host.CatchUp();

        // A host that went through its history at a start would now come to another result.
        site.Get<Database>().Write(sql => sql.Execute("DELETE FROM readings"));
        await site.Host.RestartAsync();
        await meter.DeliverAsync(readings[900..]);

        Assert.Equal(site.Circuit("unbroken").Contact, site.Circuit("restarted").Contact);
        Assert.Equal(2, site.Count("alerts"));
    }

    [SkippableTheory, BothSetUps]
    public async Task Snapshot_OfAnotherVersion_IsRebuiltAtTheNextStart(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        site.Host.Import("flat-1", Sample.LooseJoint(site.Now));
        CircuitReport before = site.Circuit("flat-1");

        site.Get<Database>().Write(sql => sql.Execute(
            "UPDATE point_states SET tracks = @other; UPDATE checkpoints SET track = @other",
            new { other = new byte[] { 200 } }));
        await site.Host.RestartAsync();

        CircuitReport after = site.Circuit("flat-1");
        Assert.Equal((before.Contact, before.Standing, before.LoopReadings), (after.Contact, after.Standing, after.LoopReadings));
        Assert.Equal(1, site.Count("alerts"));
    }
}
