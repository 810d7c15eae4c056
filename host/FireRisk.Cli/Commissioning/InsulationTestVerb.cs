using System.CommandLine;
using FireRisk.Field.Commissioning;
using FireRisk.Field.Link;
using FireRisk.Field.Walking;
using FireRisk.Protocol;
using FireRisk.Risk;
using FireRisk.Risk.Insulation;

namespace FireRisk.Cli.Commissioning;

internal sealed class InsulationTestVerb : PortVerb
{
    private readonly Option<string> _circuit =
        new("--circuit") { Description = "The circuit under test; the meter's own unless given." };
    private readonly Option<int> _volts = new("--volts") { Description = "The test voltage.", DefaultValueFactory = _ => 500 };
    private readonly Option<bool> _isolated =
        new("--isolated") { Description = "The circuit is isolated and proved dead: do not ask." };

    private readonly Option<int> _seconds = new("--seconds")
    {
        Description = "60 gives a verdict; 600 gives K_pol and Q_c as well. A walk stops at 60 when they cannot matter.",
        DefaultValueFactory = _ => 600,
    };

    private readonly Option<double> _limit = new Option<double>("--limit")
    {
        Description = "The least acceptable resistance, in MΩ.",
        DefaultValueFactory = _ => InsulationCriteria.Default.LimitMegaohm,
    }.Between(0.01, 1000);

    private readonly WalkOptions _walk;

    public InsulationTestVerb()
        : base(
            "meter insulation",
            "Guide an insulation test of one circuit, or of a whole board: isolate, press ARM, read the verdict.",
            "firerisk meter insulation --port COM3 --circuit kitchen")
    {
        _volts.AcceptOnlyFromAmong("250", "500");
        _seconds.AcceptOnlyFromAmong("60", "600");
        Array.ForEach<Option>([_circuit, _volts, _seconds, _limit, _isolated], Add);
        _walk = new WalkOptions(this, _circuit);
    }

    protected override async Task RunAsync(
        ConnectedMeter meter, MeterIdentity identity, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        (int volts, int seconds) = (args.GetValue(_volts), args.GetValue(_seconds));
        var criteria = new InsulationCriteria { LimitMegaohm = args.GetValue(_limit) };
        if (identity.Wiring is not null)
        {
            throw new MeterException("this is a monitor, which has no high voltage. An insulation test takes the analyser.");
        }

        if (_walk.AreGiven(args))
        {
            BoardWalk fresh = _walk.Fresh(args, terminal, meter.Link.Clock.GetUtcNow());
            var files = new WalkFiles(_walk.Folder(args), fresh);
            if (identity.Status.Calibration == 0)
            {
                terminal.Note("This meter is NOT CALIBRATED: its results may be 15 % out.");
            }

            await new WalkGuide(meter, terminal, files, new InsulationRequest(volts, seconds, criteria)).RunAsync(cancellation);
            return;
        }

        string circuit = args.GetValue(_circuit) ?? identity.Settings.Circuit;
        if (!args.GetValue(_isolated))
        {
            terminal.Note($"1. Isolate {circuit}, lock it off, and prove it dead.");
            terminal.Note($"2. Unplug appliances, and disconnect whatever {volts} V DC could damage.");
            terminal.Note("3. Clip the meter's leads to the live conductors, joined, and to earth.");
            await terminal.AskAsync("Press Enter when that is done.", cancellation);
        }

        var display = new TestDisplay(terminal, seconds);
        try
        {
            Reading reading =
                await new HighVoltageRun(meter, display.Show, terminal.Note).TestAsync(circuit, volts, seconds, cancellation);
            Show(reading, criteria, terminal);
        }
        finally
        {
            display.EndLine();
        }
    }

    private static void Show(Reading reading, InsulationCriteria criteria, Terminal terminal)
    {
        InsulationTest test = reading.AsTest();
        InsulationState state = InsulationState.Of(test, criteria);
        double? uncertainty =
            reading.UncertaintyKiloOhm == Reading.Absent || test.R60.IsLowerBound ? null : 2e-3 * reading.UncertaintyKiloOhm;
        var result = new
        {
            reading.Circuit,
            test.R60.Megaohm,
            UncertaintyMegaohm = uncertainty,
            OverRange = test.R60.IsLowerBound,
            state.KAbs,
            state.KPol,
            state.Qc,
            state.Verdict,
            state.Reason,
            Calibrated = reading.Calibration != 0,
        };
        terminal.Result(result, () =>
        {
            terminal.Table(
                ["Circuit", "R15", "R30", "R60", "R600", "K_abs", "K_pol", "Q_c"],
                [
                    [
                        reading.Circuit, Text(test.R15), Text(test.R30),
                        uncertainty is { } margin ? $"{test.R60} ± {Digits.Significant(margin, 2)}" : Text(test.R60),
                        Text(test.R600), Text(state.KAbs), Text(state.KPol), Text(state.Qc),
                    ],
                ]);
            terminal.Line($"\n{state.Verdict.ToString().ToUpperInvariant()} at {reading.Volts} V. {state.Reason}");
            terminal.Line(result.Calibrated
                ? "The meter keeps the result for the host."
                : "The meter is NOT CALIBRATED: do not certify by this.");
        });
    }

    private static string Text(InsulationResistance? resistance) => resistance?.ToString() ?? "–";

    private static string Text(double? value) => value is { } known ? Digits.Three(known) : "–";
}
