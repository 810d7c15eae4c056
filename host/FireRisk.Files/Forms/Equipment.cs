using FireRisk.Files.Sites;
using FireRisk.Files.Tables.Cells;
using FireRisk.Risk.Inspections;
using FireRisk.Risk.ShortCircuits;

namespace FireRisk.Files.Forms;

/// <summary>What a row says of the devices that protect its circuit.</summary>
internal static class Equipment
{
    public static CircuitResults Describe(FormRow row, CircuitResults results)
    {
        (BreakerKind? kind, double? amps) = Breaker(row);
        return results with
        {
            Device = kind,
            DeviceAmps = amps,
            RcdMilliAmps = MilliAmps(row[Entry.RcdMilliAmps]),
            RcdType = row[Entry.RcdType] is { } type ? DeviceMarking.RcdType(type) : null,
            TestVolts = Number(row[Entry.TestVolts]),
        };
    }

    /// <summary>The standard, the curve and the rating may each have a column, or share one.</summary>
    public static (BreakerKind? Kind, double? Amps) Breaker(FormRow row)
    {
        (BreakerKind? kind, double? amps) = DeviceWords(row) is { Length: > 0 } words ? DeviceMarking.Among(words) : default;
        amps = Number(row[Entry.Amps]) ?? amps;
        return (kind, amps is >= 0.5 and <= 6300 ? amps : null);
    }

    public static string DeviceWords(FormRow row) => !row.Layout.Has(Entry.Device) ? "" : string.Join(
        " ; ", row.Layout.Columns.Where(column => column.Entry == Entry.Device).Select(row.Text)
            .Where(text => !Marks.IsEmpty(text ?? "")));

    /// <summary>An RCD of "0.03" is in amperes.</summary>
    public static double? MilliAmps(string? text) => Number(text) switch
    {
        > 0 and < 1 and double amps => Math.Round(amps * 1000, 1),
        >= 1 and <= 30_000 and double milliAmps => milliAmps,
        _ => null,
    };

    /// <summary>A size or a rating, with or without its unit. Such figures never group their thousands.</summary>
    public static double? Number(string? text) =>
        text is not null && NumberText.Split(text.Replace(',', '.')) is { } number ? number.With('.') : null;
}
