using FireRisk.Files.Forms;
using FireRisk.Files.Schedules;
using FireRisk.Risk;
using FireRisk.Risk.Inspections;
using FireRisk.Risk.Insulation;
using FireRisk.Risk.Sites;

namespace FireRisk.Cli.Wear;

/// <summary>The verdict on each row of a schedule, and whatever else is wrong in it.</summary>
internal sealed class InsulationReport
{
    private readonly InsulationCriteria _criteria;
    private readonly List<Judged> _rows;

    public InsulationReport(List<ScheduleRow> rows, InsulationCriteria criteria)
    {
        _criteria = criteria;
        var inspection = new InspectionCriteria(new SiteSettings { InsulationLimitMegaohm = criteria.LimitMegaohm });
        ILookup<string, ScheduleRow> dated =
            rows.Where(row => row.Time is not null).ToLookup(row => PlaceNames.KeyOf(row.Source));
        HashSet<ScheduleRow> latest = new(dated.Select(same => same.MaxBy(row => row.Time)!), ReferenceEqualityComparer.Instance);
        _rows = rows.ConvertAll(row =>
        {
            // A circuit's latest row is judged with its history, which shows the trends.
            IEnumerable<ScheduleRow> history = latest.Contains(row)
                ? dated[PlaceNames.KeyOf(row.Source)].Where(other => other.Time < row.Time).Append(row)
                : [row];
            Defect[] defects =
            [
                .. Defects.Of(history.Select(each =>
                    new Inspection(each.Time ?? default, each.Results) { NextDue = each.NextDue }), inspection)
                    .Where(defect => defect.Time == (row.Time ?? default) && defect.Level > DefectLevel.Note),
            ];
            (PairResult Pair, InsulationState State)? worst = row.Results.WorstPair(criteria);
            return new Judged(row, worst?.Pair.Pair, worst?.State, defects);
        });
    }

    public IEnumerable<object> Json() => _rows.Select(each => new
    {
        each.Circuit,
        each.Row.Time,
        each.State?.Resistance.Megaohm,
        LowerBound = each.State?.Resistance.IsLowerBound ?? false,
        MegaohmAt20Celsius = each.Row.Results.Celsius is null ? null : each.State?.MegaohmAt20Celsius,
        each.State?.KAbs,
        each.State?.Dar,
        each.State?.KPol,
        each.State?.Qc,
        each.State?.QcUncertainty,
        each.Verdict,
        _criteria.LimitMegaohm,
        each.Reason,
        each.Pair,
        each.Row.Building,
        each.Board,
        Defects = each.Defects.Select(defect => new { defect.Check, Severity = defect.Level, defect.Text }),
    });

    public void Describe(Terminal terminal)
    {
        (string Heading, Func<Judged, string?> Cell)[] all =
        [
            ("Building", each => each.Row.Building),
            ("Board", each => each.Board),
            ("Circuit", each => each.Circuit),
            ("Time, UTC", each => each.Row.Time?.UtcDateTime.ToString("yyyy-MM-dd HH:mm", provider: null)),
        ];
        var places = Array.FindAll(all, column => _rows.Any(each => column.Cell(each) is not null));
        IEnumerable<string> Place(Judged each) => places.Select(column => column.Cell(each) ?? "");

        terminal.Table(
            [.. places.Select(column => column.Heading), "R60", "K_abs", "K_pol", "Q_c", "Verdict", "Why"],
            _rows.Select(each =>
                (string[])[.. Place(each), .. Figures(each.State), Word(each.Verdict) ?? "not tested", each.Reason]));
        terminal.Line($"Readings are taken as ±{Digits.Three(100 * _criteria.Tolerance)} %. "
            + "A low Q_c never outweighs a wet or failed verdict.");
        if (_rows.Any(each => each.Defects.Length > 0))
        {
            terminal.Line();
            terminal.Table(
                [.. places.Select(column => column.Heading), "Severity", "Also found"],
                _rows.SelectMany(each =>
                    each.Defects.Select(defect => (string[])[.. Place(each), Word(defect.Level)!, defect.Text])));
        }
    }

    private static string? Word(Enum? value) => value?.ToString().ToLowerInvariant();

    private static string[] Figures(InsulationState? state) =>
    [
        state?.Resistance.ToString() ?? "–",
        state?.KAbs is { } kAbs ? $"{kAbs:F2}" : "–",
        state?.KPol is { } kPol ? $"{kPol:F2}" : "–",
        state?.Qc is { } qc ? $"{qc:0.00e0} ± {Digits.Significant(100 * state.QcUncertainty!.Value / qc, 1)} %" : "unknown",
    ];

    private sealed record Judged(ScheduleRow Row, string? Pair, InsulationState? State, Defect[] Defects)
    {
        public string Circuit => Row.Circuit ?? Site.MainCircuit;

        public string? Board => Row.Board ?? Row.Meter;

        public InsulationVerdict? Verdict => MarkedFailed ? InsulationVerdict.Failed : State?.Verdict;

        public string Reason => State switch
        {
            not { Verdict: InsulationVerdict.Failed } when MarkedFailed => "The sheet marks it as failed.",
            null when Row.Results.Covers(Check.Insulation) => "The sheet marks it as passed, but gives no figure.",
            null => "The insulation was not tested.",
            _ => Pair is null ? State.Reason : $"{Pair}: {State.Reason}",
        };

        private bool MarkedFailed => Row.Results.IsMarkedFailed(Check.Insulation);
    }
}
