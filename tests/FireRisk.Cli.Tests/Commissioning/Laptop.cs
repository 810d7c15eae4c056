using System.Text.Json;
using FireRisk.Field.Tests;
using FireRisk.Meter.Storage;
using FireRisk.Simulator.Bench;
using FireRisk.Simulator.Monitors;

namespace FireRisk.Cli.Tests.Commissioning;

/// <summary>The firerisk command, on a pseudo-terminal to an uncalibrated meter that has the id flat-12.</summary>
internal sealed class Laptop : IDisposable
{
    public Laptop(Action<BenchMeter>? prepare = null) => Bench = new Workbench(prepare: meter =>
    {
        meter.Firmware.Settings.Save(new MeterSettings { MeterId = "flat-12" });
        prepare?.Invoke(meter);
    });

    /// <summary>A ready-made board that has no settings at all.</summary>
    public Laptop(BoardCircuit monitor) => Bench = new Workbench(monitor);

    public Workbench Bench { get; }

    public Scratch Scratch { get; } = new();

    /// <summary>Where calibrate and pull leave their files.</summary>
    public string Output => Scratch.PathOf("out");

    public Task<JsonElement> Json(params string[] args) => Run.Json([.. args, "--port", Bench.Port]);

    public Task<string> Refusal(params string[] args) => Run.Refusal([.. args, "--port", Bench.Port]);

    /// <summary>One part of the example plan, without prompts.</summary>
    public Task<JsonElement> Calibrate(string part) =>
        Json("calibrate", Repository.PathOf("examples/calibration.csv"), "--only", part, "-o", Output);

    public async Task<long?> CalibrationInForce() =>
        (await Json("meter", "identify")).GetProperty("calibration").Deserialize<long?>();

    /// <param name="answer">Gets each question, and gives what is typed.</param>
    /// <param name="pressesCtrlC">Gets each line of standard error.</param>
    public async Task<Run> Converse(string[] args, Func<string, string> answer, Func<string, bool>? pressesCtrlC = null)
    {
        using var interrupt = new CancellationTokenSource();
        using var output = new StringWriter();
        using var screen = new Screen(line =>
        {
            if (pressesCtrlC?.Invoke(line) == true)
            {
                interrupt.Cancel();
            }
        });
        using var keyboard = new Keyboard(() => answer(screen.LastLine));
        int exitCode = await CommandLine.RunAsync([.. args, "--port", Bench.Port], keyboard, output, screen, interrupt.Token);
        return new Run(exitCode, output.ToString(), screen.ToString());
    }

    public void Dispose()
    {
        Bench.Dispose();
        Scratch.Dispose();
    }

    private sealed class Screen(Action<string> shown) : StringWriter
    {
        public string LastLine { get; private set; } = "";

        public override void WriteLine(string? value)
        {
            base.WriteLine(value);
            shown(LastLine = value ?? "");
        }
    }

    private sealed class Keyboard(Func<string> typed) : TextReader
    {
        public override string ReadLine() => typed();
    }
}
