using System.CommandLine;
using FireRisk.Files.Forms;
using FireRisk.Files.Schedules;
using FireRisk.Files.Tables;
using FireRisk.Risk.Inspections;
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
        _table = new TableArguments(this, "A schedule of test results, or tests with the columns circuit, r15, r60 and r600.");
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
        Form form = Schedule.Open(file, vague: Entry.R60);
        List<ScheduleRow> rows = Schedule.Read(form);
        RequireInsulation(form, rows);
        ColumnList.Note(form, terminal);

        var report = new InsulationReport(rows, criteria);
        terminal.Result(report.Json(), () => report.Describe(terminal));
        return Task.CompletedTask;
    }

    private static void RequireInsulation(Form form, List<ScheduleRow> rows)
    {
        Layout first = form.Layouts[0];
        if (!rows.Any(row => row.Results.Covers(Check.Insulation) || row.Results.NotTested.Contains(Check.Insulation)))
        {
            throw form.File.Error(first.Line,
                $"there is no column for r60 among the headings {first.Listed}. Name it with --column r60=HEADING.");
        }

        if (!form.Layouts.Any(layout => layout.Has(Entry.R15) || layout.Has(Entry.R30)))
        {
            form.File.Note("there is no column for r15, so damp cannot be judged. If there is one, give --column r15=HEADING.");
        }
    }
}
