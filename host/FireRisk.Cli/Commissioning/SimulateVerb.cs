using System.CommandLine;
using FireRisk.Field.Link;
using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Service;
using FireRisk.Simulator.Bench;
using FireRisk.Simulator.Monitors;
using FireRisk.Simulator.Physics;

namespace FireRisk.Cli.Commissioning;

internal sealed class SimulateVerb : Verb
{
    private readonly Option<string> _port = new("--port")
    {
        Description = "One end of a null-modem pair, for Windows. Otherwise a pseudo-terminal is made.",
    };

    private readonly Option<double> _speed = new Option<double>("--speed")
    {
        Description = "How much faster its clock runs while a command waits for it.",
        DefaultValueFactory = _ => 10,
    }.Between(1, 10_000);

    private readonly Option<double> _megaohm = new Option<double>("--megaohm")
    {
        Description = "The leakage of the wiring that an insulation test finds.",
        DefaultValueFactory = _ => 100,
    }.Between(0.001, 1e6);

    private readonly Option<int> _seed =
        new("--seed") { Description = "Chooses the meter's errors.", DefaultValueFactory = _ => 1 };

    private readonly Option<string> _board = BoardOption.Create();

    public SimulateVerb()
        : base(
            "meter simulate",
            "Be an uncalibrated meter on a serial port, to try the commands without hardware.",
            "firerisk meter simulate")
    {
        Array.ForEach<Option>([_board, _port, _speed, _megaohm, _seed], Add);
    }

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string? port = args.GetValue(_port);
        using SerialCable? cable = port is null ? null : new SerialCable(port);
        using PseudoTerminal? pseudo = port is null ? new PseudoTerminal() : null;
        using BenchDevice meter = Build(args, cable ?? (ISerialLine)pseudo!, terminal);
        meter.Speed = args.GetValue(_speed);

        terminal.Result(new { Port = pseudo?.Path ?? port }, () =>
            terminal.Line($"A simulated meter is on {pseudo?.Path ?? port}"));
        await terminal.Output.FlushAsync(cancellation);
        terminal.Note($"In another terminal: firerisk meter identify --port {pseudo?.Path ?? "THE-OTHER-END"}");
        string done = meter is BenchMeter ? "ARM is pressed" : "a kettle is switched";
        terminal.Note($"References are connected and {done} for you; instrument readings appear here. Ctrl-C ends it.");
        await Task.Factory.StartNew(
            () => meter.Run(cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private BenchDevice Build(ParseResult args, ISerialLine line, Terminal terminal)
    {
        (string board, int seed) = (args.GetRequiredValue(_board), args.GetValue(_seed));
        DateTimeOffset now = TimeProvider.System.GetUtcNow();
        if (board != BoardModel.AnalyserName)
        {
            return new BenchMonitor(BoardCircuit.Named(board), line, now, seed, terminal.Note);
        }

        return new BenchMeter(line, now, seed, terminal.Note)
        {
            Bench = { Wiring = InsulationModel.Wiring(args.GetValue(_megaohm) * 1e6) },
        };
    }
}
