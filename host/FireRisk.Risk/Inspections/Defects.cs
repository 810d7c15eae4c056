using static FireRisk.Risk.Digits;
using static FireRisk.Risk.Inspections.DefectLevel;

namespace FireRisk.Risk.Inspections;

/// <summary>
/// Judges a circuit's inspections. Each check stands until a later inspection makes that same check. The verdict on a figure of
/// insulation is not among these: it is <see cref="CircuitResults.WorstPair"/>'s.
/// </summary>
internal sealed class Defects
{
    // A loop is measured cold, and its maximum is for conductors at working temperature.
    private const double ColdShare = 0.8;

    private readonly Inspection[] _history;
    private readonly InspectionCriteria _criteria;

    private Defects(IEnumerable<Inspection> inspections, InspectionCriteria criteria)
    {
        _criteria = criteria;
        _history = [.. inspections.GroupBy(inspection => inspection.Time).OrderBy(same => same.Key).Select(Together)];
    }

    /// <summary>Worst first. The order of <paramref name="inspections"/> does not matter.</summary>
    public static IReadOnlyList<Defect> Of(IEnumerable<Inspection> inspections, InspectionCriteria criteria) =>
        [.. new Defects(inspections, criteria).All().OrderByDescending(defect => defect.Level)];

    public static string NameOf(Check check) => check switch
    {
        Check.Loop => "The line–neutral loop",
        Check.Rcd => "The RCD",
        Check.RcdAtFiveTimes => "The RCD at five times its rating",
        Check.RcdButton => "The RCD's test button",
        Check.Afdd => "The AFDD",
        Check.Overall => "The circuit",
        _ => $"{check}",
    };

    private static Inspection Together(IEnumerable<Inspection> same) => same.Aggregate((one, other) => one with
    {
        Results = one.Results.With(other.Results),
        NextDue = new[] { one.NextDue, other.NextDue }.Min(),
    });

    private IEnumerable<Defect> All()
    {
        foreach (Check check in Enum.GetValues<Check>())
        {
            Inspection? latest = Latest(check);
            foreach ((DefectLevel level, string text) in latest is null ? [] : Judge(check, latest.Results))
            {
                yield return new Defect(check, level, text, latest!.Time);
            }

            Inspection? skipped = Array.FindLast(_history, each => each.Results.NotTested.Contains(check));
            if (skipped is not null && (latest is null || latest.Time < skipped.Time))
            {
                yield return new Defect(check, Note, $"{NameOf(check)} was not tested.", skipped.Time);
            }
        }

        foreach (Defect trend in Trends.Of(_history, _criteria.Settings))
        {
            yield return trend;
        }
    }

    private Inspection? Latest(Check check) => Array.FindLast(_history, each => each.Results.Covers(check));

    private IEnumerable<(DefectLevel, string)> Judge(Check check, CircuitResults results)
    {
        if (results.IsMarkedFailed(check))
        {
            bool dangerous = check is Check.Insulation or Check.Zs or Check.Loop or Check.Continuity or Check.Polarity;
            return [(dangerous ? Critical : Warning, $"{NameOf(check)} failed its test.")];
        }

        return check switch
        {
            Check.Zs when results.Zs is { } zs => JudgeZs(zs, results),
            Check.Continuity when results.R1R2 is { Over: true } open =>
                [(Critical, $"Continuity failed its test: R1+R2 is {open.In("Ω")}.")],
            Check.Rcd => JudgeRcd(results, results.RcdMs, atFiveTimes: false),
            Check.RcdAtFiveTimes => JudgeRcd(results, results.RcdMsAtFiveTimes, atFiveTimes: true),
            Check.Observations => (results.Observations ?? []).Select(JudgeObservation),
            _ => [],
        };
    }

    private IEnumerable<(DefectLevel, string)> JudgeZs(Measured zs, CircuitResults results)
    {
        bool covered = HasWorkingRcd();
        double? most = _criteria.MaxZs(results, covered) ?? LastStatedMaxZs();
        if (zs.Over || zs.Value > most)
        {
            string excess = most is null ? "beyond the tester's range" : $"against a maximum of {Three(most.Value)} Ω";
            yield return covered && !zs.Over
                ? (Warning, $"Zs is {zs.In("Ω")}, {excess}. Only the RCD would clear a fault to earth.")
                : (Critical, $"Zs is {zs.In("Ω")}, {excess}.");
        }
        else if (most is null)
        {
            yield return (Note, $"Zs of {zs.In("Ω")} is not judged: neither its maximum nor the breaker is known.");
        }
        else if (zs.Value > ColdShare * most)
        {
            yield return (Warning, $"Zs is {zs.In("Ω")}, over 80 % of its maximum of {Three(most.Value)} Ω.");
        }
    }

    // A retest often gives the figure alone.
    private double? LastStatedMaxZs() =>
        _history.Select(each => _criteria.MaxZs(each.Results, workingRcd: false)).LastOrDefault(most => most is not null);

    // An RCD counts only if it was timed with this Zs or since, and nothing is wrong with it.
    private bool HasWorkingRcd()
    {
        Check[] checks = [Check.Rcd, Check.RcdAtFiveTimes, Check.RcdButton];
        bool timed = checks[..2].Any(check => Latest(check)?.Time >= Latest(Check.Zs)!.Time);
        return timed && checks.All(check => Latest(check) is not { } latest || !Judge(check, latest.Results).Any());
    }

    private IEnumerable<(DefectLevel, string)> JudgeRcd(CircuitResults results, Measured? time, bool atFiveTimes)
    {
        double most = _criteria.MostRcdMs(results, atFiveTimes);
        if (time is { } ms && (ms.Over || ms.Value > most))
        {
            string current = atFiveTimes ? " at five times its rating" : "";
            yield return (Warning, $"The RCD is too slow{current}: {ms.In("ms")}, against a maximum of {most} ms.");
        }
    }

    private static (DefectLevel, string) JudgeObservation(Observation seen)
    {
        (DefectLevel level, string meaning) = seen.Code switch
        {
            ObservationCode.C1 => (Critical, "danger present"),
            ObservationCode.C2 => (Warning, "potentially dangerous"),
            ObservationCode.FI => (Warning, "to be investigated"),
            _ => (Note, "improvement recommended"),
        };
        return (level, $"{seen.Code}, {meaning}{(seen.Text.Length > 0 ? ": " : "")}{seen.Text.TrimEnd('.')}.");
    }
}
