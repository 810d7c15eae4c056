using System.CommandLine;
using FireRisk.Files.Measurements;
using FireRisk.Files.Tables;
using FireRisk.Risk;
using FireRisk.Risk.Insulation;

namespace FireRisk.Cli.Wear;

internal sealed class InsulationVerb : Verb
{
    private readonly TableArguments _table;

    private readonly Option<double> _limit = new("--limit")
    {
        Description = "The least acceptable resistance at 60 s, in MΩ.",
        DefaultValueFactory = _ => InsulationCriteria.Default.LimitMegaohm,
    };

    private readonly Option<double> _coefficient = new("--coefficient")
    {
        Description = "The coefficient A of Q_c.",
        DefaultValueFactory = _ => InsulationCriteria.Default.Coefficient,
    };

    private readonly Option<double> _tolerance = new("--tolerance")
    {
        Description = "The tester's error on each reading, in per cent.",
        DefaultValueFactory = _ => 100 * InsulationCriteria.Default.Tolerance,
    };

    private readonly Option<double> _wetBelow = new("--wet-below")
    {
        Description = "The K_abs under which insulation is called wet.",
        DefaultValueFactory = _ => InsulationCriteria.Default.WetBelow,
    };

    public InsulationVerb()
        : base(
            "insulation",
            "Judge insulation tests: K_abs, K_pol, Q_c and a verdict.",
            "firerisk insulation examples/insulation.csv")
    {
        _table =
            new TableArguments(this, "Tests with the columns circuit, r15, r60 and r600, in MΩ unless a unit says otherwise.");
        Array.ForEach<Option>([_limit, _coefficient, _tolerance, _wetBelow], Add);
    }

    protected override Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var criteria = new InsulationCriteria
        {
            LimitMegaohm = args.GetValue(_limit),
            Coefficient = args.GetValue(_coefficient),
            Tolerance = args.GetValue(_tolerance) / 100,
            WetBelow = args.GetValue(_wetBelow),
        };
        using TableFile file = _table.Open(args, terminal);
        List<(InsulationRow Row, InsulationState State)> tests =
            [.. InsulationTests.Read(file).Select(row => (row, InsulationState.Of(row.Test, criteria)))];

        terminal.Result(tests.Select(test => Json(test.Row, test.State, criteria)), () =>
        {
            bool dated = tests.Any(test => test.Row.Time is not null);
            terminal.Table(
                ["Circuit", .. Optional(dated, "Time, UTC"), "R60", "K_abs", "K_pol", "Q_c", "Verdict", "Why"],
                tests.Select(test => Cells(test.Row, test.State, dated)));
            terminal.Line(
                $"Readings are taken as ±{args.GetValue(_tolerance)} %. A low Q_c never outweighs a wet or failed verdict.");
        });
        return Task.CompletedTask;
    }

    private static object Json(InsulationRow row, InsulationState state, InsulationCriteria criteria) =>
        new
        {
            row.Circuit,
            row.Time,
            state.Resistance.Megaohm,
            LowerBound = state.Resistance.IsLowerBound,
            MegaohmAt20Celsius = row.Test.Celsius is not null ? state.MegaohmAt20Celsius : (double?)null,
            state.KAbs,
            state.Dar,
            state.KPol,
            state.Qc,
            state.QcUncertainty,
            state.Verdict,
            criteria.LimitMegaohm,
            state.Reason,
        };

    private static string[] Cells(InsulationRow row, InsulationState state, bool dated) =>
    [
        row.Circuit,
        .. Optional(dated, $"{row.Time?.UtcDateTime:yyyy-MM-dd HH:mm}"),
        state.Resistance.ToString(),
        state.KAbs is { } kAbs ? $"{kAbs:F2}" : "–",
        state.KPol is { } kPol ? $"{kPol:F2}" : "–",
        state.Qc is { } qc ? $"{qc:0.00e0} ± {Digits.Significant(100 * state.QcUncertainty!.Value / qc, 1)} %" : "unknown",
        state.Verdict.ToString().ToLowerInvariant(),
        state.Reason,
    ];

    private static string[] Optional(bool shown, string cell) => shown ? [cell] : [];
}
