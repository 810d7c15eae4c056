using System.Text;
using FireRisk.Files.Tables;
using FireRisk.Service.Alerts;
using FireRisk.Service.Hazards;
using FireRisk.Service.Imports;
using FireRisk.Service.People;

namespace FireRisk.Service.Tests.Imports;

/// <summary>What somebody with sheets and no meters does at a host.</summary>
internal static class Landlord
{
    public static Visitor Admin { get; } = new("admin", Role.Admin);

    public static string Case(string name) => File.ReadAllText(Repository.PathOf($"tests/reference/sheets/{name}.csv"));

    public static ImportResult Sheet(this TestHost host, string text, ImportOptions? options = null, string? building = "Mill")
    {
        options ??= new ImportOptions(Date: new DateOnly(2025, 3, 17));
        using var table = TableFile.Open(new MemoryStream(Encoding.UTF8.GetBytes(text)), "db.csv");
        ImportFile file = ImportFile.Read(ImportFile.Open(table, options), options, host.Now, CancellationToken.None);
        ImportResult result = host.Get<HistoryImport>().Run(file, building, Admin);
        host.CatchUp();
        return result;
    }

    public static void Undo(this TestHost host, ImportResult import)
    {
        host.Get<HistoryImport>().Undo(Admin, import.Id!.Value, "The wrong file.");
        host.CatchUp();
    }

    public static Alert[] WiringAlerts(this TestHost host) =>
        [.. host.Get<AlertQueries>().List(new(), take: 1000).Items.Where(alert => AlertKind.IsHazard(alert.Kind))];

    /// <summary>Each open alert about the wiring, as "Mill/Flat 7/Ring inspection critical".</summary>
    public static string Open(this TestHost host) => string.Join('|', host.WiringAlerts()
        .Select(alert =>
            $"{alert.Building}/{alert.Board}/{alert.Circuit} {alert.Kind} {alert.Severity.ToString().ToLowerInvariant()}")
        .Order(StringComparer.Ordinal));
}
