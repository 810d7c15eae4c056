using FireRisk.Files.Schedules;
using FireRisk.Risk.Inspections;
using FireRisk.Risk.Insulation;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Tests.Schedules;

/// <summary>What a schedule comes to, in a form that a test can state.</summary>
internal static class Outcome
{
    /// <summary>Each circuit as "Block 2/Flat 1/Ring: failed, Zs critical".</summary>
    public static string[] Of(IEnumerable<ScheduleRow> rows) =>
    [
        .. rows.GroupBy(row => string.Join('/', new[] { row.Building, row.Board, row.Circuit }.OfType<string>()))
            .Select(circuit => $"{circuit.Key}: {string.Join(", ", Judge([.. circuit]))}"),
    ];

    private static IEnumerable<string> Judge(ScheduleRow[] history)
    {
        CircuitResults latest = history.MaxBy(row => row.Time)!.Results;
        IEnumerable<Defect> defects =
            Defects.Of(history.Select(row => new Inspection(row.Time ?? default, row.Results)), new(new SiteSettings()));
        return defects.Where(defect => defect.Level > DefectLevel.Note)
            .Select(defect => $"{defect.Check} {defect.Level.ToString().ToLowerInvariant()}")
            .Prepend(latest.WorstPair(InsulationCriteria.Default)?.State.Verdict.ToString().ToLowerInvariant() ?? "untested");
    }
}
