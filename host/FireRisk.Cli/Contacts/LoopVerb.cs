using System.CommandLine;
using FireRisk.Files.Logs;
using FireRisk.Files.Tables;
using FireRisk.Risk.Samples;

namespace FireRisk.Cli.Contacts;

internal sealed class LoopVerb : Verb
{
    // Far more than it takes to bring the interval under a milliohm; a longer log keeps its best steps.
    private const int MostSteps = 10_000;

    private readonly TableArguments _table;

    public LoopVerb()
        : base("loop", "Estimate a loop's resistance from the load steps in a power log.", "firerisk loop examples/mains-log.csv")
    {
        _table = new TableArguments(this, "A log with the columns time, volts, and watts or amps.");
    }

    protected override Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        using TableFile file = _table.Open(args, terminal, SampleLog.MostBytes);
        List<Loop> loops = new SampleLog(file).Read(samples => Estimate(samples, cancellation));
        Loop whole = loops switch
        {
            [] => new Loop(null, null, null, null, null, 0, "There is no reading with mains voltage."),
            [{ } only] => only,
            _ => new Loop(null, null, null, null, null, loops.Sum(loop => loop.Steps), "The log has several loops: see each."),
        };
        terminal.Result(
            new { whole.Ohm, whole.Low, whole.High, whole.Steps, whole.Reason, Loops = loops },
            () => Describe(loops.Count > 0 ? loops : [whole], terminal));
        return Task.CompletedTask;
    }

    private static List<Loop> Estimate(IEnumerable<LoggedSample> samples, CancellationToken cancellation)
    {
        Dictionary<(string? Meter, int Phase), Channel> channels = [];
        foreach ((string? meter, Sample sample, _) in samples)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!channels.TryGetValue((meter, sample.Phase), out Channel? channel))
            {
                channels[(meter, sample.Phase)] = channel = new Channel(meter, sample.Phase);
            }

            channel.Add(sample);
        }

        return [.. channels.Values.Select(channel => channel.Finish())];
    }

    private static void Describe(List<Loop> loops, Terminal terminal)
    {
        string[] naming = loops.Count > 1 ? ["Loop"] : [];
        List<string[]> rows = [];
        foreach (Loop loop in loops.Where(loop => loop.Ohm is not null))
        {
            string[] name = loops.Count > 1 ? [loop.Name] : [];
            rows.Add([.. name, $"{loop.Ohm:0.000} Ω", $"{loop.Low:0.000} to {loop.High:0.000} Ω", $"{loop.Steps}"]);
        }

        if (rows.Count > 0)
        {
            terminal.Table([.. naming, "Loop resistance", "95 % interval", "Load steps"], rows);
        }

        foreach (Loop loop in loops.Where(loop => loop.Ohm is null))
        {
            string of = loops.Count > 1 ? $" of {loop.Name}" : "";
            terminal.Line($"Cannot estimate the loop resistance{of}. {loop.Reason}");
        }
    }

    private sealed record Loop(string? Meter, string? Phase, double? Ohm, double? Low, double? High, int Steps, string? Reason)
    {
        internal string Name => $"{Meter} {Phase}".Trim();
    }

    private sealed class Channel(string? meter, int phase)
    {
        private const string NoSign = "The voltage rises with the power at some times and falls at others: export has no sign " +
            "in this log. Use only the hours when nothing is fed in.";

        private readonly LoopEstimator _estimator = new(MostSteps);
        private SampleQuality _quality;
        private bool _hasLackedSign;

        public void Add(in Sample sample)
        {
            _estimator.Add(sample);
            _quality.Add(sample);
            _hasLackedSign |= _quality.LacksSign;
        }

        public Loop Finish()
        {
            _estimator.Interrupt();
            LoopFit fit = _estimator.Fit();
            string? reason = _hasLackedSign ? NoSign : fit.Reason;
            double? IfKnown(double ohm) => reason is null ? Math.Round(ohm, 6) : null;
            string? line = phase > 0 ? $"L{phase}" : null;
            return new Loop(meter, line, IfKnown(fit.Ohm), IfKnown(fit.Low), IfKnown(fit.High), fit.Steps, reason);
        }
    }
}
