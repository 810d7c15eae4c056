using System.CommandLine;
using FireRisk.Field.Calibrating;
using FireRisk.Field.Commissioning;
using FireRisk.Field.Link;
using FireRisk.Files;
using FireRisk.Files.Carried;
using FireRisk.Files.Tables;
using FireRisk.Meter.Calibrations;
using FireRisk.Service.Alerts;
using FireRisk.Web.Calibrations;

namespace FireRisk.Cli.Commissioning;

internal sealed class CalibrateVerb : PortVerb
{
    private readonly TableArguments _plan;
    private readonly Option<string> _output = OutputFolder.Option();
    private readonly Option<string> _by = Text("--by", "Who calibrates, for the record.");
    private readonly Option<string> _references = Text("--references", "The references and their certificates, for the record.");
    private readonly Option<bool> _guided = new("--guided") { Description = "Prompt for the points of FILE." };
    private readonly Option<bool> _rollBack = new("--roll-back") { Description = "Go back to the calibration before this one." };

    private readonly Option<string[]> _only = new Option<string[]>("--only")
    {
        Description = "Calibrate just this part. May be repeated.",
    }.AcceptOnlyFromAmong("insulation", "mains", "loop");

    private readonly Option<int> _months = new Option<int>("--months")
    {
        Description = "Months until the next calibration is due.",
        DefaultValueFactory = _ => 12,
    }.Between(1, 60);

    private readonly Option<string> _restore = new("--restore")
    {
        Description = "Write the calibration of an earlier record to its meter again.",
        HelpName = "RECORD.json",
    };

    public CalibrateVerb()
        : base(
            "calibrate",
            "Calibrate a meter against references: guided, or from a FILE without prompts. It leaves a printable record.",
            "firerisk calibrate --port COM3 --by \"duty electrician\"")
    {
        Array.ForEach<Option>([_only, _guided, _by, _references, _months, _output, _rollBack, _restore], Add);
        _plan = new TableArguments(this, "Your own points: channel, use, resistor, source, range, input, volts, amps, percent.");
        Arguments[0].Arity = ArgumentArity.ZeroOrOne;
        Validators.Add(given =>
        {
            bool measures = given.Children.Any(child => child.Tokens.Count > 0
                && (child == given.GetResult(Arguments[0]) || child == given.GetResult(_only)));
            bool[] jobs = [measures, given.GetResult(_rollBack) is { Implicit: false }, given.GetResult(_restore) is not null];
            if (jobs.Count(asked => asked) > 1)
            {
                given.AddError("--roll-back and --restore measure nothing, so each stands alone.");
            }
        });
    }

    protected override Task RunAsync(
        ConnectedMeter meter, MeterIdentity identity, ParseResult args, Terminal terminal, CancellationToken cancellation) =>
        args.GetValue(_rollBack) ? RollBackAsync(meter, identity, terminal, cancellation)
        : args.GetValue(_restore) is { } path ? RestoreAsync(meter, identity, path, terminal, cancellation)
        : CalibrateAsync(meter, identity, args, terminal, cancellation);

    private async Task CalibrateAsync(
        ConnectedMeter meter, MeterIdentity identity, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        bool hasFile = args.GetResult(Arguments[0]) is { Tokens.Count: > 0 };
        bool guided = args.GetValue(_guided) || !hasFile;
        IReadOnlyList<CalibrationPoint>? given = hasFile ? ReadPlan(args, terminal) : null;
        CalibrationPoint[] plan = Chosen(PlanFor(identity, given, terminal), args.GetValue(_only));
        var folder = new OutputFolder(args.GetValue(_output));
        CalibrationReport.Introduce(identity.RequireId(), plan, terminal);

        IElectrician electrician = guided
            ? new GuidedElectrician(terminal, isMonitor: identity.Wiring is not null)
            : new UnattendedElectrician(terminal);
        var calibrator = new Calibrator(meter, electrician)
        {
            By = args.GetValue(_by),
            References = args.GetValue(_references),
            ValidMonths = args.GetValue(_months),
        };
        CalibrationRecord record;
        try
        {
            record = await calibrator.PrepareAsync(plan, cancellation);
        }
        catch
        {
            string when = identity.Wiring is null ? "Once the SAFE lamp is lit, remove" : "Put the clamps back, and remove";
            terminal.Note(
                $"\nNothing was written. {when} every reference.\nThe meter reports again within " +
                $"{ReferenceRun.HoldSeconds / 60} minutes, and at once if it restarts.");
            throw;
        }

        if (guided)
        {
            CalibrationReport.Preview(record, terminal);
            if (!await terminal.ConfirmAsync("Write this calibration to the meter?", cancellation))
            {
                throw new MeterException("nothing was written.");
            }
        }

        (string file, string sheet) = await WriteAsync(meter, record, folder);
        CalibrationReport.Written(record, file, sheet, terminal, withTable: !guided);
    }

    // The record is saved first, so that no meter ever holds a calibration that has none.
    private static async Task<(string File, string Sheet)> WriteAsync(
        ConnectedMeter meter, CalibrationRecord record, OutputFolder folder)
    {
        string file = folder.Save($"{record.FileName()}.json", record.ToJson());
        string sheet = folder.Save($"{record.FileName()}.html", CalibrationSheet.Html(record));
        try
        {
            await meter.WriteCalibrationAsync(record);
            return (file, sheet);
        }
        catch (MeterException failure)
        {
            throw new MeterException(
                $"{failure.Message} The meter has its old calibration or the new one, whole. " +
                $"To finish, run firerisk calibrate again with --restore \"{file}\".",
                failure);
        }
    }

    private static async Task RollBackAsync(
        ConnectedMeter meter, MeterIdentity identity, Terminal terminal, CancellationToken cancellation)
    {
        int discarded = identity.Status.Calibration > 0
            ? (int)identity.Status.Calibration
            : throw new MeterException("the meter has no calibration to roll back.");
        CalibrationReport.InForce(await meter.RollBackAsync(discarded, cancellation), discarded, terminal);
    }

    private static async Task RestoreAsync(
        ConnectedMeter meter, MeterIdentity identity, string path, Terminal terminal, CancellationToken cancellation)
    {
        CalibrationRecord record = CarriedFile.Read(path) as CalibrationRecord
            ?? throw new InputException(path, null, "it holds readings, not a calibration.");
        if (identity.Status.Calibration != record.Id || identity.Settings.MeterId != record.Meter)
        {
            await meter.WriteCalibrationAsync(record);
        }

        Calibration now = await meter.ReadCalibrationAsync(cancellation);
        CalibrationReport.InForce(now, (int)identity.Status.Calibration, terminal);
    }

    private IReadOnlyList<CalibrationPoint> ReadPlan(ParseResult args, Terminal terminal)
    {
        using TableFile file = _plan.Open(args, terminal);
        return CalibrationPlan.Read(file);
    }

    private static IReadOnlyList<CalibrationPoint> PlanFor(
        MeterIdentity identity, IReadOnlyList<CalibrationPoint>? given, Terminal terminal)
    {
        if (identity.Wiring is null)
        {
            return given?.Any(point => point.InputNumber > 1) == true
                ? throw new MeterException("the plan names inputs of a monitor, and this meter is an analyser.")
                : given ?? CalibrationPlan.Standard;
        }

        IReadOnlyList<MonitorInput> inputs = MonitorInput.AllOf(identity.Wiring);
        if (given is null)
        {
            return MonitorPlan.Standard(inputs);
        }

        if (given.Count(point => PartOf(point) != "mains") is > 0 and int others)
        {
            terminal.Note($"A monitor has no insulation or loop channel, so {others} points of the plan are left out.");
        }

        return MonitorPlan.Of(given, inputs);
    }

    private static CalibrationPoint[] Chosen(IReadOnlyList<CalibrationPoint> plan, string[]? parts)
    {
        CalibrationPoint[] chosen = [.. plan.Where(point => parts is null or [] || parts.Contains(PartOf(point)))];
        return chosen.Length > 0 ? chosen : throw new MeterException("the plan has no point to measure.");
    }

    private static string PartOf(CalibrationPoint point) => point.Measurand switch
    {
        Measurand.TestVoltage or Measurand.Insulation => "insulation",
        Measurand.Loop => "loop",
        _ => "mains",
    };

    private static Option<string> Text(string name, string description)
    {
        var option = new Option<string>(name) { Description = description, HelpName = "TEXT" };
        option.Validators.Add(given =>
        {
            if (!given.Tokens.All(token => CalibrationRecord.IsFitText(token.Value)))
            {
                given.AddError($"{name} takes one line of up to {CalibrationRecord.MostTextLength} characters.");
            }
        });
        return option;
    }
}
