using System.Text.Json;
using FireRisk.Service.Alerts;

namespace FireRisk.Cli.Tests.Hosting;

public sealed class EstateVerbTests : IDisposable
{
    private const string Site = """
        # Surveyed in May
        buildings:
          - name: Mill
            boards:
              - { name: Flat 1, meter: flat-1 }
              - { name: Flat 2 }
        """;

    private readonly DataFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task DryRun_OnANewInstallation_CountsThePlaces_AndLeavesNothingBehind()
    {
        Assert.Equal((3, 0, 0), await ImportAsync(Site, "--dry-run"));

        Assert.Contains("there is no database", await _data.RefusalAsync("site", "export"));
    }

    [Fact]
    public async Task EditedExport_Renames_AndRetiresAHistoryOnlyWithRetire()
    {
        await ImportAsync(Site);
        await ImportFailedTestAsync();
        string exported = (await Run.Firerisk(["site", "export", "--data", _data.Path])).Output;
        Alert alert = Assert.Single(await _data.AlertsAsync());
        Assert.StartsWith("# Surveyed in May", exported);

        Assert.Equal((0, 0, 0), await ImportAsync(exported));
        Assert.Equal((0, 2, 0), await ImportAsync(exported.Replace("Flat", "Loft"), "--dry-run"));
        Assert.Equal((0, 1, 0), await ImportAsync(exported.Replace("Mill", "Granary")));
        Assert.Equal(alert with { Building = "Granary" }, Assert.Single(await _data.AlertsAsync()));

        const string Rest = "buildings: [{ name: Granary, boards: [{ name: Flat 2 }] }]";
        await File.WriteAllTextAsync(_data.PathOf("site.yaml"), Rest);
        Assert.Matches("Granary / Flat 1.*--retire", await _data.RefusalAsync("site", "import", _data.PathOf("site.yaml")));
        Assert.Equal((0, 0, 2), await ImportAsync(Rest, "--retire"));
        Assert.NotNull(Assert.Single(await _data.AlertsAsync()).Resolved);
    }

    [Fact]
    public async Task Replace_KeepsTheAlert_AndUndoingItsImportEndsIt()
    {
        await ImportAsync(Site);
        await _data.JsonAsync("meter", "add", "flat-1");
        string import = await ImportFailedTestAsync();
        long alert = Assert.Single(await _data.AlertsAsync()).Id;

        JsonElement login = Assert.Single((await _data.JsonAsync("meter", "replace", "flat-1", "flat-1b")).EnumerateArray());

        Assert.Equal("flat-1b", login.GetProperty("id").GetString());
        Assert.NotEmpty(login.GetProperty("password").GetString()!);
        Assert.Equal([(alert, "flat-1b")], (await _data.AlertsAsync()).Select(open => (open.Id, open.Meter)));
        Assert.Contains("already", await _data.RefusalAsync("meter", "replace", "flat-1", "flat-1c"));

        Assert.Equal(1, (await _data.JsonAsync("import", "--undo", import)).GetProperty("withdrawn").GetInt32());
        Assert.NotNull(Assert.Single(await _data.AlertsAsync()).Resolved);
        Assert.Contains("already", await _data.RefusalAsync("import", "--undo", import));
    }

    private async Task<(int Added, int Changed, int Retired)> ImportAsync(string yaml, params string[] options)
    {
        await File.WriteAllTextAsync(_data.PathOf("site.yaml"), yaml);
        JsonElement result = await _data.JsonAsync(["site", "import", _data.PathOf("site.yaml"), .. options]);
        return (Count("added"), Count("changed"), Count("retired"));

        int Count(string name) => result.GetProperty(name).GetInt32();
    }

    /// <returns>The import's id.</returns>
    private async Task<string> ImportFailedTestAsync()
    {
        string file = _data.PathOf("tests.csv");
        await File.WriteAllTextAsync(file, $"date,circuit,r60 (MΩ)\n{DateTime.UtcNow.AddDays(-3):yyyy-MM-dd},Cooker,0.2\n");
        return (await _data.JsonAsync("import", file, "--meter", "flat-1")).GetProperty("id").ToString();
    }
}
