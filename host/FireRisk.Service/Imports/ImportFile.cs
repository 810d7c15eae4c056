using System.Globalization;
using System.Text;
using FireRisk.Files;
using FireRisk.Files.Measurements;
using FireRisk.Files.Tables;
using FireRisk.Protocol;
using FireRisk.Risk.Insulation;
using FireRisk.Risk.Sites;
using static System.FormattableString;

namespace FireRisk.Service.Imports;

/// <summary>What the user says about a history, beyond how to read its table.</summary>
/// <param name="Board">The board of a file that names none, or another name for the only one that it names.</param>
/// <param name="Date">The day of a file that has no dates.</param>
internal sealed record ImportOptions(HistoryKind? Kind = null, string? Board = null, DateOnly? Date = null);

/// <summary>One reading of a file, under the name that the file has for its board.</summary>
internal readonly record struct ImportRow(long Line, string Board, Reading Reading);

/// <summary>A history that has been read to its end and found sound. Nothing is stored until then.</summary>
internal sealed class ImportFile
{
    public const int MostReadings = 1_000_000;

    private const int EarliestYear = 1980;
    private const double MostMegaohms = 1e8;
    private const double LeastCelsius = -70;

    // A meter's calibrations have 32-bit ids. So the step from a hand-held tester to a meter is never taken for growth.
    private const long HandHeld = 1L << 32;

    private readonly TableFile _file;
    private readonly ImportOptions _options;
    private readonly DateTimeOffset _now;
    private readonly List<ImportRow> _rows = [];
    private string? _firstBoard;

    private ImportFile(TableFile file, ImportOptions options, DateTimeOffset now) =>
        (_file, _options, _now) = (file, options, now);

    public string Name => _file.Name;

    /// <summary>In the order of the file.</summary>
    public IReadOnlyList<ImportRow> Rows => _rows;

    /// <exception cref="InputException">A row cannot be read, or is no possible reading.</exception>
    public static ImportFile Read(TableFile file, ImportOptions options, DateTimeOffset now, CancellationToken cancellation)
    {
        var import = new ImportFile(file, options, now);
        foreach (HistoryRow row in History.Read(file, options.Kind))
        {
            cancellation.ThrowIfCancellationRequested();
            import.Add(row);
        }

        return import;
    }

    private void Add(HistoryRow row)
    {
        string board = BoardOf(row);
        if (row.Ohm is { } ohm)
        {
            _rows.Add(new ImportRow(row.Line, board, Loop(row, ohm)));
        }

        if (row.Test is { } test)
        {
            _rows.Add(new ImportRow(row.Line, board, Insulation(row, test)));
        }

        if (_rows.Count > MostReadings)
        {
            throw _file.Error(row.Line, Invariant($"one import takes up to {MostReadings:N0} readings. Split the file."));
        }
    }

    private string BoardOf(HistoryRow row)
    {
        if (row.Board is null && _options.Board is null)
        {
            _firstBoard ??= BoardFinder.AsId(Path.GetFileNameWithoutExtension(Name));
            _file.Note($"no column names a board, so the rows go to {_firstBoard}, after the file. Name another with --board.");
            return _firstBoard;
        }

        _firstBoard ??= row.Board;
        return _options.Board is null ? Unguarded(row.Board!)
            : row.Board == _firstBoard ? _options.Board
            : throw _file.Error(
                row.Line,
                $"--board suits one board, and the file has {Quoted.Text(_firstBoard!)} and {Quoted.Text(row.Board!)}.");
    }

    private Reading Loop(HistoryRow row, double ohm)
    {
        Reading reading = Begin(row, ReadingKind.Loop);
        reading.MicroOhm = ohm * 1e6 is >= ReadingJson.LeastMicroOhm and <= ReadingJson.MostMicroOhm
            ? (long)Math.Round(ohm * 1e6)
            : throw _file.Error(row.Line, Invariant(
                $"{ohm} Ω is no loop resistance (1 mΩ to 100 Ω). If it has another unit, give --unit ohm=UNIT."));
        return reading;
    }

    private Reading Insulation(HistoryRow row, InsulationTest test)
    {
        Reading reading = Begin(row, ReadingKind.Insulation);
        reading.R15KiloOhm = Kiloohms(test.R15, OverRange.R15);
        reading.R30KiloOhm = Kiloohms(test.R30, OverRange.R30);
        reading.R60KiloOhm = Kiloohms(test.R60, OverRange.R60);
        reading.R600KiloOhm = Kiloohms(test.R600, OverRange.R600);
        return reading;

        long Kiloohms(InsulationResistance? resistance, OverRange sample)
        {
            reading.OverRange |= resistance is { IsLowerBound: true } ? sample : OverRange.None;
            return resistance?.Megaohm switch
            {
                null => Reading.Absent,
                > MostMegaohms => throw _file.Error(
                    row.Line, $"{resistance} is more than any tester reads. If it has another unit, give --unit."),
                { } megaohms => (long)Math.Round(megaohms * 1000),
            };
        }
    }

    private Reading Begin(HistoryRow row, ReadingKind kind) => new()
    {
        Kind = kind,
        TimeMs = TimeOf(row).ToUnixTimeMilliseconds(),
        Circuit = row.Circuit is null ? Reading.MainCircuit
            : ReadingJson.IsCircuitName(row.Circuit) ? Unguarded(row.Circuit)
            : throw _file.Error(row.Line, $"a circuit's name is one line of up to {Reading.MaxCircuitLength} characters."),
        MilliCelsius = row.Celsius switch
        {
            null => Reading.Absent,
            < LeastCelsius => throw _file.Error(row.Line, Invariant($"no circuit is tested at {row.Celsius} °C.")),
            { } celsius => (long)Math.Round(celsius * 1000),
        },
        Calibration = row.Calibration is null ? HandHeld
            : long.TryParse(row.Calibration, NumberStyles.None, CultureInfo.InvariantCulture, out long id) ? id
            : HandHeld + Checksum(row.Calibration),
    };

    private DateTimeOffset TimeOf(HistoryRow row)
    {
        if (row.Time is not null && _options.Date is not null)
        {
            _file.Note("it has dates of its own, so --date is not used.");
        }

        // Noon is on the same day in nearly every zone.
        DateTimeOffset time = row.Time ?? (_options.Date is { } day
            ? new DateTimeOffset(day, new TimeOnly(12, 0), TimeSpan.Zero)
            : throw _file.Error(null, "there is no column of dates. Name it with --column time=HEADING, "
                + "or give the day of all its tests with --date."));
        return time.Year < EarliestYear ? throw _file.Error(row.Line, Invariant(
                $"the date is before {EarliestYear}. A running time will not do: a history needs the date of each reading."))
            : time > _now.AddDays(1) ? throw _file.Error(row.Line, Invariant(
                $"{time:yyyy-MM-dd} is in the future. If its day and month are swapped, give --date-order."))
            : time;
    }

    private static long Checksum(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        return Crc32.Of(bytes, 0, bytes.Length);
    }

    // An export puts an apostrophe before a name that a spreadsheet would run.
    private static string Unguarded(string name) => name is ['\'', '=' or '+' or '-' or '@', ..] ? name[1..] : name;
}
