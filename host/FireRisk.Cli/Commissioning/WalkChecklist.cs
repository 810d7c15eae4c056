using FireRisk.Field.Walking;
using FireRisk.Risk.Insulation;

namespace FireRisk.Cli.Commissioning;

/// <summary>A board's circuits with what was found on each.</summary>
internal sealed class WalkChecklist(BoardWalk walk, InsulationCriteria criteria)
{
    /// <summary>It belongs with the questions, on standard error.</summary>
    public void Note(Terminal terminal)
    {
        terminal.Note("");
        Table(new Terminal(new Streams(terminal.Input, terminal.Error, terminal.Error), json: false));
    }

    /// <param name="record">Its path; null for a walk that is not finished.</param>
    public void Result(Terminal terminal, string? record)
    {
        bool calibrated = walk.Steps().All(step => step.Pair.Result?.Calibration != 0);
        var result = new
        {
            walk.Building,
            walk.Board,
            Record = record,
            Calibrated = calibrated,
            Circuits = walk.Circuits.Select(Row),
        };
        terminal.Result(result, () =>
        {
            Table(terminal);
            if (!calibrated)
            {
                terminal.Line("\nThe meter is NOT CALIBRATED: do not certify by this.");
            }

            terminal.Line(record is null
                ? "\nThe walk is not finished. The same command takes it up again."
                : $"\nFor the host: firerisk import \"{record}\"");
        });
    }

    private object Row(WalkedCircuit circuit)
    {
        InsulationState? state = StateOf(circuit);
        return new
        {
            Circuit = circuit.Name,
            Lowest = circuit.Lowest()?.Name,
            state?.Resistance.Megaohm,
            OverRange = state?.Resistance.IsLowerBound,
            state?.Verdict,
            state?.Reason,
            NotTested = circuit.Pairs.Where(pair => pair.Result is null).Select(pair => pair.Name),
        };
    }

    private InsulationState? StateOf(WalkedCircuit circuit) =>
        circuit.Lowest()?.Result is { } result ? InsulationState.Of(result.AsTest(), criteria) : null;

    private void Table(Terminal terminal) => terminal.Table(
        ["", walk.Board, "Tested", "Lowest", "R60", "Verdict"],
        walk.Circuits.Select((circuit, i) => new[]
        {
            $"{i + 1}",
            circuit.Name,
            $"{circuit.Pairs.Count(pair => pair.Result is not null)} of {circuit.Pairs.Count}",
            circuit.Lowest()?.Name ?? "",
            StateOf(circuit)?.Resistance.ToString() ?? "",
            Verdict(circuit),
        }));

    private string Verdict(WalkedCircuit circuit)
    {
        if (StateOf(circuit) is not { } state)
        {
            return circuit.Pairs.Any(pair => pair.IsOpen()) ? "to do" : "NOT TESTED";
        }

        string verdict = state.Verdict.ToString().ToUpperInvariant();
        string[] untested = [.. circuit.Pairs.Where(pair => pair.Result is null).Select(pair => pair.Name)];
        return untested.Length == 0 ? verdict : $"{verdict}, without {string.Join(", ", untested)}";
    }
}
