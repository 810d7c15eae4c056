using FireRisk.Files.Logs;
using FireRisk.Files.Tables;
using FireRisk.Protocol;
using FireRisk.Risk.Inspections;
using FireRisk.Risk.Samples;
using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence.Samples;
using static System.FormattableString;

namespace FireRisk.Service.Imports;

/// <summary>Reduces a log of samples to the readings that an import stores. The samples themselves are not kept.</summary>
/// <param name="building">That of the log's meters; null if their names are ids.</param>
internal sealed class SampleRows(TableFile file, ImportOptions options, Site site, string? building, DateTimeOffset now)
{
    private const int MostReadings = 1_000_000;
    private const int MostDescribed = 20;

    // 1980. A running time is counted from 1970.
    private const long EarliestMs = 315_532_800_000;

    private static readonly CircuitResults NoResults = new();

    private readonly Dictionary<(string? Meter, int Phase), Channel> _channels = [];
    private readonly List<Reduced> _reduced = [];
    private readonly List<ImportRow> _rows = [];

    /// <summary>Whether the file is such a log, and nothing that the user has said makes it a table of results.</summary>
    public static bool AreIn(TableFile file, ImportOptions options) =>
        options is { Kind: null, Date: null } && SampleLog.Holds(file);

    /// <exception cref="Files.InputException">The log cannot be read, or gives no reading.</exception>
    public List<ImportRow> Read(CancellationToken cancellation)
    {
        new SampleLog(file).Read(samples => Reduce(samples, cancellation));
        foreach (Channel channel in _channels.Values.Take(MostDescribed))
        {
            file.Note(Describe(channel));
        }

        return _rows.Count > 0 ? _rows : throw file.Error(null, "the log is too short to give a reading.");
    }

    private static string Describe(Channel channel)
    {
        string name = channel.Phase > 0 ? $"{channel.Board} L{channel.Phase}" : channel.Board;
        Fitness fitness = channel.Reducer.Fitness;
        string found = fitness.Shortcomings.Count > 0
            ? $" Fitness: {string.Join(", ", fitness.Shortcomings.Select(fitness.Describe))}."
            : "";
        string load = Invariant($"Its load is judged against {channel.Reducer.RatedAmps:0.#} A.{found}");
        if (channel.Loops.Count == 0)
        {
            return $"{name} gives no loop reading: that takes steady load steps, which the voltage follows. {load}";
        }

        ReducedLoop middle = channel.Loops.OrderBy(loop => loop.Ohm).ElementAt(channel.Loops.Count / 2);
        string of = channel.Loops.Count > 1 ? $", the median of {channel.Loops.Count} readings" : "";
        return Invariant($"{name} has a loop of {middle.Ohm:0.000} ± {middle.UncertaintyOhm:0.000} Ω{of}. {load}");
    }

    private bool Reduce(IEnumerable<LoggedSample> samples, CancellationToken cancellation)
    {
        _channels.Clear();
        _rows.Clear();
        long latestMs = now.AddDays(1).ToUnixTimeMilliseconds();
        foreach ((string? meter, Sample sample, long line) in samples)
        {
            cancellation.ThrowIfCancellationRequested();
            if (sample.TimeMs < EarliestMs)
            {
                throw file.Error(line, "the log has no dates, and a history needs them. firerisk loop can still give its loop.");
            }

            if (sample.TimeMs > latestMs)
            {
                throw file.Error(line, "the time is in the future. If its day and month are swapped, give --date-order.");
            }

            if (!_channels.TryGetValue((meter, sample.Phase), out Channel? channel))
            {
                channel = _channels[(meter, sample.Phase)] = Begin(meter, sample.Phase, line);
            }

            channel.Reducer.Add(sample, _reduced);
            Collect(channel);
            channel.Line = line;
        }

        foreach (Channel channel in _channels.Values)
        {
            channel.Reducer.Flush(_reduced);
            Collect(channel);
        }

        return true;
    }

    private Channel Begin(string? meter, int phase, long line)
    {
        string? first = _channels.Count > 0 ? _channels.Keys.First().Meter : meter;
        if (options.Board is not null && first != meter)
        {
            throw file.Error(
                line, $"--meter suits one meter, and the log has {Quoted.Text(first ?? "")} and {Quoted.Text(meter ?? "")}.");
        }

        string board = options.Board ?? meter ?? MeterIds.From(Path.GetFileName(file.Name).Split('.')[0]);
        if (options.Board is null && meter is null)
        {
            file.Note($"no column names a meter, so the samples go to {board}. Name another with --meter.");
        }

        Building? described = site.BuildingNamed(building);
        double? ratedAmps =
            described?.Boards.FirstOrDefault(known => Names.Same(known.Name, board))?.RatedAmps ?? site.PlaceOf(board)?.RatedAmps;
        return new Channel(
            board, phase, new SampleReducer { RatedAmps = ratedAmps ?? (described?.Settings ?? site.Settings).RatedAmps });
    }

    private void Collect(Channel channel)
    {
        foreach (Reduced reduced in _reduced)
        {
            if (SampleReadings.From(reduced, Reading.MainCircuit, channel.Phase) is not { } reading)
            {
                continue;
            }

            _rows.Add(new ImportRow(channel.Line, null, channel.Board, null, Reading.MainCircuit, reduced.Time, [reading], null)
            {
                Results = NoResults,
            });
            if (reduced is ReducedLoop loop)
            {
                channel.Loops.Add(loop);
            }
        }

        _reduced.Clear();
        if (_rows.Count > MostReadings)
        {
            throw file.Error(channel.Line, Invariant($"one import makes up to {MostReadings:N0} readings. Split the log."));
        }
    }

    private sealed record Channel(string Board, int Phase, SampleReducer Reducer)
    {
        public List<ReducedLoop> Loops { get; } = [];

        public long Line { get; set; }
    }
}
