using System.Globalization;
using System.Text;
using FireRisk.Files.Forms;
using FireRisk.Files.Schedules;
using FireRisk.Files.Tables;
using FireRisk.Protocol;
using FireRisk.Risk.Inspections;
using FireRisk.Risk.Insulation;
using static System.FormattableString;

namespace FireRisk.Service.Imports;

/// <summary>The part of a row that joins a meter's history: the insulation of its worst pair, and its loop.</summary>
internal sealed class RowReadings
{
    private const double MostMegaohms = 1e8, LeastCelsius = -70;

    // More than this is an earth electrode, and no loop of wires.
    private const double MostZsOfWires = 10;

    // A meter's calibrations have 32-bit ids. So the step from a hand-held tester to a meter is never taken for growth.
    private const long HandHeld = 1L << 32;

    // Nor is the step between the two kinds of loop.
    private const long HandHeldToEarth = HandHeld - 1 + (1L << 33);

    private readonly TableFile _file;
    private readonly ScheduleRow _row;
    private readonly List<Reading> _readings = [];

    public RowReadings(TableFile file, ScheduleRow row)
    {
        (_file, _row) = (file, row);
        CircuitResults results = row.Results;
        List<Check> held = [];
        if (results.Loop is { } loop)
        {
            AddLoop(loop.Value, HandHeld);
            held.Add(Check.Loop);
        }
        else if (results.Zs is { Over: false, Value: <= MostZsOfWires } zs && IsPlainHistory(row.Source.Layout))
        {
            AddLoop(zs.Value, HandHeldToEarth);
            held.Add(Check.Zs);
        }

        if (results.WorstPair(InsulationCriteria.Default) is var (pair, _))
        {
            AddInsulation(pair);
            held.Add(Check.Insulation);
        }

        LeaveSomethingOut = held.Count == 0 || results.Marks.Count > 0
            || Enum.GetValues<Check>().Except(held).Any(check => check != Check.Observations && results.Covers(check))
            || results.Observations is [_, ..];
    }

    public IReadOnlyList<Reading> All => _readings;

    /// <summary>Whether the row has results that no reading can hold.</summary>
    public bool LeaveSomethingOut { get; }

    // Where Zs is all that was ever written down of the loop, its history is what can show a growing joint.
    private static bool IsPlainHistory(Layout layout) => !layout.Has(Entry.Device) && !layout.Has(Entry.MaxZs)
        && layout.Results.All(column => column.Entry!.Settles is Check.Zs or Check.Insulation);

    private void AddLoop(double ohm, long calibration)
    {
        Reading reading = Begin(ReadingKind.Loop, calibration);
        reading.MicroOhm = ohm * 1e6 is >= ReadingJson.LeastMicroOhm and <= ReadingJson.MostMicroOhm
            ? (long)Math.Round(ohm * 1e6)
            : throw _file.Error(_row.Line, Invariant(
                $"{ohm} Ω is no loop resistance (1 mΩ to 100 Ω). If it has another unit, give --unit ohm=UNIT."));
    }

    private void AddInsulation(PairResult pair)
    {
        Reading reading = Begin(ReadingKind.Insulation, HandHeld);
        reading.R15KiloOhm = Kiloohms(pair.R15, OverRange.R15);
        reading.R30KiloOhm = Kiloohms(pair.R30, OverRange.R30);
        reading.R60KiloOhm = Kiloohms(pair.R60, OverRange.R60);
        reading.R600KiloOhm = Kiloohms(pair.R600, OverRange.R600);

        long Kiloohms(Measured? megaohms, OverRange sample)
        {
            if (megaohms is not { } figure)
            {
                return Reading.Absent;
            }

            if (figure.Value > MostMegaohms)
            {
                throw _file.Error(
                    _row.Line, $"{figure.In("MΩ")} is more than any tester reads. If it has another unit, give --unit.");
            }

            // Rounding must not lift a failure to its limit.
            reading.OverRange |= figure.Over ? sample : OverRange.None;
            long nearest = (long)Math.Round(figure.Value * 1000);
            return nearest is 500 or 1000 && figure.Value < nearest / 1000.0 ? nearest - 1 : nearest;
        }
    }

    private Reading Begin(ReadingKind kind, long calibration)
    {
        _readings.Add(new Reading
        {
            Kind = kind,
            TimeMs = _row.Time!.Value.ToUnixTimeMilliseconds(),
            MilliCelsius = _row.Results.Celsius switch
            {
                null => Reading.Absent,
                < LeastCelsius and var cold => throw _file.Error(_row.Line, Invariant($"no circuit is tested at {cold} °C.")),
                { } celsius => (long)Math.Round(celsius * 1000),
            },
            Calibration = _row.Calibration is { } stated ? IdOf(stated) : calibration,
        });
        return _readings[^1];
    }

    private static long IdOf(string calibration)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(calibration);
        return long.TryParse(calibration, NumberStyles.None, CultureInfo.InvariantCulture, out long id)
            ? id
            : HandHeld + Crc32.Of(bytes, 0, bytes.Length);
    }
}
