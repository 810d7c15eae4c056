using FireRisk.Field.Calibrating;

namespace FireRisk.Cli.Commissioning;

/// <summary>A person at the prompts, who is asked to wait only when something has to be changed.</summary>
internal sealed class GuidedElectrician(Terminal terminal, bool isMonitor) : IElectrician
{
    private const string Removal =
        "Remove every reference. If a resistor is in the line, isolate, take it out, remake the joint and switch on again.";

    private const string MonitorRemoval = "Remove every reference, and put each clamp back where it belongs.";

    private string? _done;

    public void Tell(string text) => terminal.Note(text);

    public async Task PrepareAsync(CalibrationPoint? point, CancellationToken cancellation)
    {
        string instruction = point?.Instruction ?? $"\n{(isMonitor ? MonitorRemoval : Removal)}";
        if (instruction == _done)
        {
            terminal.Note("Leave everything as it is.");
            return;
        }

        await terminal.AskAsync($"{instruction}\nPress Enter when that is done.", cancellation);
        _done = instruction;
    }

    public async Task<double> ReadInstrumentAsync(CalibrationPoint point, CancellationToken cancellation)
    {
        (string instrument, string unit) = point.Measurand == Measurand.Current ? ("reference clamp", "A") : ("voltmeter", "V");
        while (true)
        {
            string typed = await terminal.AskAsync($"What did the {instrument} show, in {unit}?", cancellation);

            // No reading here reaches a thousand, so a comma can only be the decimal mark. A DC meter's sign is its leads'.
            string number = typed.Trim().ToUpperInvariant().TrimEnd(unit[0]).TrimStart('-').Replace(',', '.');
            double value = PlainNumbers.Read(number);
            if (value is > 0 and < 1000)
            {
                return value;
            }

            terminal.Note($"Type the number alone, such as {(unit == "A" ? "6.02" : "231.4")}.");
        }
    }

    public Task<bool> TryAgainAsync(string problem, CancellationToken cancellation)
    {
        _done = null;
        return terminal.ConfirmAsync($"Not accepted: {problem}\nMeasure it again?", cancellation);
    }
}
