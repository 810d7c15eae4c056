using System.Text.Json;
using FireRisk.Protocol;
using FireRisk.Service.Alerts;
using FireRisk.Service.Storage;
using FireRisk.Service.Tests;
using FireRisk.Testing.Servers;
using FireRisk.Web;

namespace FireRisk.Cli.Tests.Hosting;

public class BackupTests(PostgreSql postgres) : IClassFixture<PostgreSql>
{
    [SkippableTheory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public async Task Backup_WhileReadingsArrive_RestoresToAWorkingInstallation(bool fromPostgres, bool toPostgres)
    {
        using DataFolder data = await FolderAsync(fromPostgres), restored = await FolderAsync(toPostgres);
        List<Reading> history = DataFolder.History();
        await using FireRiskHost host = await data.StartAsync();
        using TestMeter meter = await data.AddMeterAsync("flat-1", () => host.Mqtt!);
        await meter.DeliverAsync(history[..700]);
        Alert alert = Assert.Single(await data.AlertsAsync());

        Task arriving = meter.DeliverAsync(history[700..], window: 8);
        JsonElement saved = await data.JsonAsync("backup", data.PathOf("monday.db"));
        await arriving;
        await restored.JsonAsync("restore", data.PathOf("monday.db"));

        int readings = saved.GetProperty("readings").GetInt32();
        Assert.InRange(readings, 700, history.Count);
        Assert.Equal((await data.ExportAsync())[..readings], await restored.ExportAsync());
        await AssertGoesOnAsync(restored, meter, history, alert);
    }

    [SkippableFact]
    public async Task Move_NeedsTheServiceStopped_AndBringsEverythingToPostgreSql()
    {
        string database = await postgres.NewDatabaseAsync();
        using DataFolder data = new(), moved = new(new { postgres = database });
        List<Reading> history = DataFolder.History();
        TestMeter meter;
        await using (FireRiskHost host = await data.StartAsync())
        {
            using (meter = await data.AddMeterAsync("flat-1", () => host.Mqtt!))
            {
                await meter.DeliverAsync(history[..700]);
            }

            Assert.Contains("Stop it first", await data.RefusalAsync("move", "--postgres", database));
        }

        Alert alert = Assert.Single(await data.AlertsAsync());
        await data.JsonAsync("move", "--postgres", database);

        Assert.Equal(await data.ExportAsync(), await moved.ExportAsync());
        Assert.Contains("is not empty", await data.RefusalAsync("move", "--postgres", database));
        await AssertGoesOnAsync(moved, meter, history, alert);
    }

    [Fact]
    public async Task Restore_OverADatabase_TakesTheFlagAndAStoppedService_AndKeepsTheOldOne()
    {
        using var data = new DataFolder();
        string backup = data.PathOf("monday.db");
        await data.JsonAsync("meter", "add", "flat-1");
        await data.JsonAsync("backup", backup);
        await data.JsonAsync("meter", "add", "flat-2");

        Assert.Contains("exists already", await data.RefusalAsync("backup", backup));
        Assert.Contains("--replace", await data.RefusalAsync("restore", backup));
        await using (await data.StartAsync())
        {
            Assert.Contains("Stop it first", await data.RefusalAsync("restore", backup, "--replace"));
        }

        await data.JsonAsync("restore", backup, "--replace");
        Assert.Equal(1, (await data.JsonAsync("meter", "list")).GetArrayLength());

        using var other = new DataFolder();
        await other.JsonAsync("restore", Assert.Single(Directory.GetFiles(data.Path, "*.replaced-*")));
        Assert.Equal(2, (await other.JsonAsync("meter", "list")).GetArrayLength());
    }

    [Theory]
    [InlineData("cut short", "damaged")]
    [InlineData("empty", "not a FireRisk database")]
    [InlineData("text", "not a FireRisk database")]
    [InlineData("newer", "newer FireRisk")]
    public async Task Restore_FromABadBackup_NamesItAndChangesNothing(string fault, string cause)
    {
        using var data = new DataFolder();
        string backup = data.PathOf("monday.db");
        await data.JsonAsync("meter", "add", "flat-1");
        await data.JsonAsync("backup", backup);
        if (fault == "newer")
        {
            using var later = new SqliteDatabase(backup);
            later.Write(
                sql => sql.Execute($"INSERT INTO {Migrations.Journal} (scriptname, applied) VALUES ('999-later', '2030-01-01')"));
        }
        else
        {
            File.WriteAllBytes(
                backup, fault switch { "empty" => [], "text" => new byte[5000], _ => File.ReadAllBytes(backup)[..50_000] });
        }

        string[] files = Directory.GetFiles(data.Path, "*.db*");
        string message = await data.RefusalAsync("restore", backup, "--replace");

        Assert.StartsWith($"firerisk: {backup}", message);
        Assert.Contains(cause, message);
        Assert.Equal(files.Order(), Directory.GetFiles(data.Path, "*.db*").Order());
        Assert.Equal(1, (await data.JsonAsync("meter", "list")).GetArrayLength());
    }

    // The old password works, what is sent again is stored once, the alert is the same one, and new rows get new ids.
    private static async Task AssertGoesOnAsync(DataFolder data, TestMeter old, List<Reading> history, Alert alert)
    {
        await using FireRiskHost host = await data.StartAsync();
        using TestMeter meter = new(old.Id, old.Password, () => host.Mqtt!), added = await data.AddMeterAsync(
            "flat-2", () => host.Mqtt!);
        await Task.WhenAll(meter.DeliverAsync(history), added.DeliverAsync(history));

        Assert.Equal(2 * history.Count, (await data.ExportAsync()).Length);
        IReadOnlyList<Alert> alerts = await data.AlertsAsync();
        Assert.Equal(2, alerts.Count);
        Assert.Equal(
            (alert.Id, alert.Raised),
            alerts.Where(found => found.Meter == old.Id).Select(found => (found.Id, found.Raised)).Single());
    }

    private async Task<DataFolder> FolderAsync(bool onPostgres) =>
        new(onPostgres ? new { postgres = await postgres.NewDatabaseAsync() } : null);
}
