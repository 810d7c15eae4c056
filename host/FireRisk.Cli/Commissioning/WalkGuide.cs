using System.Globalization;
using FireRisk.Field.Commissioning;
using FireRisk.Field.Link;
using FireRisk.Field.Walking;
using FireRisk.Protocol;
using FireRisk.Risk.Insulation;

namespace FireRisk.Cli.Commissioning;

/// <summary>Leads an electrician through a board, pair by pair.</summary>
internal sealed class WalkGuide(ConnectedMeter meter, Terminal terminal, WalkFiles files, InsulationRequest request)
{
    private const string Keys =
        "s skips this pair and c this circuit; r repeats the last test, and a number that circuit; l lists; q takes a break.";

    private readonly BoardWalk _walk = files.Open(terminal);
    private readonly List<(WalkedCircuit Circuit, WalkedPair Pair)> _repeats = [];
    private (WalkedCircuit Circuit, WalkedPair Pair)? _last;
    private WalkedCircuit? _isolated;

    private WalkChecklist Checklist => new(_walk, request.Criteria);

    public async Task RunAsync(CancellationToken cancellation)
    {
        Checklist.Note(terminal);
        terminal.Note($"\nAt any question: {Keys}");
        while (true)
        {
            await AwaitSafeLeadsAsync(cancellation);
            (WalkedCircuit Circuit, WalkedPair Pair)? next = Next();
            string typed = (await terminal.AskAsync(Question(next), cancellation)).Trim().ToLowerInvariant();
            if (typed == "q" || (typed == "" && next is null))
            {
                Checklist.Result(terminal, typed == "q" ? null : Finish());
                return;
            }

            if (typed == "" && next is { } step)
            {
                await TestAsync(step, cancellation);
            }
            else
            {
                Obey(typed, next);
            }

            files.Keep(_walk);
        }
    }

    private string Finish()
    {
        if (_walk.Steps().Any(step => step.Pair.Result is not null))
        {
            return files.Finish(_walk);
        }

        files.Discard();
        throw new MeterException("every test was skipped, so there is no record.");
    }

    private (WalkedCircuit Circuit, WalkedPair Pair)? Next()
    {
        foreach ((WalkedCircuit, WalkedPair) step in _repeats.Concat(_walk.Steps().Where(step => step.Pair.IsOpen())))
        {
            return step;
        }

        return null;
    }

    private string Question((WalkedCircuit Circuit, WalkedPair Pair)? next)
    {
        if (next is not var (circuit, pair))
        {
            Checklist.Note(terminal);
            return "\nThat was the last. Press Enter to write the record, or type a circuit's number to test it again.";
        }

        terminal.Note($"\n{circuit.Name}, {pair.Name}");
        if (circuit != _isolated)
        {
            terminal.Note($"Isolate {circuit.Name}, lock it off, and prove it dead.");
            terminal.Note(_walk.Joined
                ? $"Disconnect whatever {request.Volts} V DC to earth could damage."
                : $"Unplug appliances, take out lamps, and disconnect whatever {request.Volts} V DC could damage.");
        }

        string conductors = _walk.Joined ? "the live conductors, joined, and to earth" : pair.Name.Replace("-", " and ");
        return $"Clip the leads to {conductors}, and press Enter.";
    }

    // Nobody is told to move the leads on the strength of the last test, which may have ended badly.
    private async Task AwaitSafeLeadsAsync(CancellationToken cancellation)
    {
        while (!(await meter.Link.AskAsync(ServiceCommand.Progress, null, TestProgress.Read, cancellation)).IsSafe)
        {
            _isolated = null;
            await terminal.AskAsync(
                $"{HighVoltageRun.NotSafe} Is the tester plugged in, and the circuit isolated?\nPress Enter to look again.",
                cancellation);
        }
    }

    private async Task TestAsync((WalkedCircuit Circuit, WalkedPair Pair) step, CancellationToken cancellation)
    {
        _isolated = step.Circuit;
        var display = new TestDisplay(terminal, request.Seconds);
        try
        {
            Reading reading = await new HighVoltageRun(meter, display.Show, terminal.Note).TestPairAsync(request, cancellation);
            step.Pair.Result = PairResult.Of(reading, meter.Link.Clock.GetUtcNow());
            _repeats.Remove(step);
            _last = step;
            InsulationState state = InsulationState.Of(reading.AsTest(), request.Criteria);
            string verdict = state.Verdict.ToString().ToUpperInvariant();
            terminal.Note($"{step.Circuit.Name}, {step.Pair.Name}: {verdict}. {state.Reason}");
        }
        catch (MeterException failure) when (failure is not LinkLostException)
        {
            _isolated = null;
            terminal.Note($"{step.Circuit.Name}, {step.Pair.Name}: {failure.Message}");
        }
        finally
        {
            display.EndLine();
        }
    }

    private void Obey(string typed, (WalkedCircuit Circuit, WalkedPair Pair)? next)
    {
        if (typed is "s" or "c" && next is var (circuit, pair))
        {
            Skip(typed == "s" ? [pair] : circuit.Pairs);
        }
        else if (typed == "r" && _last is { } last)
        {
            _repeats.Remove(last);
            _repeats.Insert(0, last);
        }
        else if (typed == "l")
        {
            Checklist.Note(terminal);
        }
        else if (int.TryParse(typed, CultureInfo.InvariantCulture, out int number)
            && _walk.Circuits.ElementAtOrDefault(number - 1) is { } again)
        {
            _repeats.Clear();
            _repeats.AddRange(_walk.Steps().Where(step => step.Circuit == again));
        }
        else
        {
            terminal.Note(Keys);
        }
    }

    // A pair that was to be repeated keeps the result that it has.
    private void Skip(IEnumerable<WalkedPair> pairs)
    {
        foreach (WalkedPair pair in pairs)
        {
            pair.Skipped = true;
            _repeats.RemoveAll(step => step.Pair == pair);
        }
    }
}
