using System.Text.RegularExpressions;
using FireRisk.Files.Sites;
using FireRisk.Files.Tables.Cells;

namespace FireRisk.Files.Forms;

/// <summary>Settles a heading that could mean several things, such as "RCD" or "Result", by the cells below it.</summary>
internal static partial class CellEvidence
{
    public static Entry? InSchedule(FormColumn column, IReadOnlyList<FormColumn> columns, Entry? vague)
    {
        Entry? entry = column.Entry;
        bool Has(Entry other) => columns.Any(each => each != column && each.Entry == other);
        if (column.Meaning?.LimitOf is { } result && !StatesALimit(column))
        {
            return result;
        }

        if (entry == Entry.Value)
        {
            return OfVagueResult(column, Has(Entry.Test) && columns.Any(NamesTests), vague);
        }

        if (entry == Entry.Test)
        {
            return NamesTests(column) && Has(Entry.Value) ? entry : null;
        }

        if (entry == Entry.Pair || entry == Entry.Phase)
        {
            return column.Cells.Any(text => HeadingWords.PairIn(text) is not null || text is ['L', '1' or '2' or '3'])
                || Has(Entry.Test) ? Entry.Pair : null;
        }

        if (entry == Entry.Rcd)
        {
            return OfBareRcd(column);
        }

        if (entry == Entry.Afdd)
        {
            return column.Cells.Any(text => Marks.IsFail(text) || Marks.IsPass(text)) ? Entry.AfddTest : entry;
        }

        if (entry == Entry.Code)
        {
            return column.Mostly(text => Marks.CodesIn(text).Any() || Marks.IsPass(text) || text is "1" or "2" or "3")
                ? entry
                : null;
        }

        if (entry == Entry.Time && column.Weak && column.Cells.Count > 0 && column.Mostly(text => Number(text) < 10_000))
        {
            return OfShortTime(column, Has(Entry.Date));
        }

        if (entry == Entry.TestVolts && !column.Mostly(text => Number(text) >= 50 && text[0] != '>'))
        {
            return null;
        }

        if (entry == Entry.R60 && Least().IsMatch(column.Heading) && Has(Entry.R60) && StatesALimit(column))
        {
            return Entry.Ignored;
        }

        return InEither(column);
    }

    public static Entry? InRegister(FormColumn column)
    {
        // With no unit in the heading, "Live" and "CPC" are sizes.
        return (column.Entry, HeadingWords.Of(column.Heading)) switch
        {
            (_, "live" or "cable") when column.Mostly(text => char.IsAsciiDigit(text[0])) => Entry.Mm2,
            (_, "cpc") => Entry.EarthMm2,
            _ => InEither(column),
        };
    }

    /// <summary>Only insulation is often over range.</summary>
    public static bool LooksLikeInsulation(FormColumn column) =>
        column.Cells.Any(text => text is ['>', ..] && Number(text) >= 99);

    private static Entry? InEither(FormColumn column)
    {
        Entry? entry = column.Entry;
        if (entry == Entry.Unit && !column.Cells.Any(IsUnit))
        {
            return column.Cells.Count > 0 && HeadingWords.Of(column.Heading).StartsWith("unit", StringComparison.Ordinal)
                ? Entry.Dwelling
                : null;
        }

        if (entry == Entry.Device && column.Cells.Count > 0 && !column.Cells.Any(text => DeviceWord().IsMatch(text)))
        {
            return HeadingWords.Of(column.Heading) == "device" ? Entry.Meter : null;
        }

        if (entry is null && column.Heading.Length == 0 && column.Cells.Count > 0 && column.Cells.All(IsUnit))
        {
            return Entry.Unit;
        }

        bool describes = entry == Entry.Amps && column.Cells.Any(text => DeviceMarking.Among(text).Kind is not null);
        return describes ? Entry.Device : entry;
    }

    private static Entry? OfVagueResult(FormColumn column, bool rowPerTest, Entry? vague)
    {
        if (column.Cells.Count > 0 && column.Mostly(text => Number(text) is null && (Marks.IsPass(text) || Marks.IsFail(text)))
            && !column.Cells.Any(text => Number(text) is not null) && HeadingWords.ScaleOf(column.Heading) == OhmScale.None)
        {
            return Entry.Overall;
        }

        if (rowPerTest)
        {
            return Entry.Value;
        }

        OhmScale scale = HeadingWords.ScaleOf(column.Heading);
        if (scale == OhmScale.None)
        {
            scale = column.Cells.Select(text => HeadingWords.ScaleOf(NumberText.Split(text)?.Unit ?? ""))
                .FirstOrDefault(found => found != OhmScale.None);
        }

        string? pair = HeadingWords.PairIn(column.Heading);
        if (scale == OhmScale.High || (scale != OhmScale.Low && LooksLikeInsulation(column)))
        {
            return Entry.R60;
        }

        if (scale == OhmScale.Low && pair is not null)
        {
            return pair.EndsWith('N') ? Entry.Loop : Entry.Value;
        }

        bool loop = scale == OhmScale.Low && PlainLoop().IsMatch(HeadingWords.Of(column.Heading));
        return loop && vague is null ? Entry.Loop : Entry.Value;
    }

    private static Entry OfBareRcd(FormColumn column)
    {
        if (column.Mostly(text => Marks.YesOrNo(text) is not null) && !column.Cells.Any(Marks.IsFail))
        {
            return column.Heading.Contains("test", StringComparison.OrdinalIgnoreCase) ? Entry.RcdButton : Entry.Ignored;
        }

        return column.Cells.All(text => Marks.IsEmpty(text) || (Number(text) is 10 or 30 or 100 or 300 or 500 && text[0] != '>'))
            ? Entry.RcdMilliAmps
            : Entry.RcdMs;
    }

    private static Entry OfShortTime(FormColumn column, bool dated)
    {
        if (HeadingWords.Of(column.Heading).Split(' ').Any(word => word is "ms" or "мс"))
        {
            return Entry.RcdMs;
        }

        // A spreadsheet's time of day is a fraction of a day. More than that, beside a date, is how long the test took.
        return dated && !column.Mostly(text => Number(text) < 1) ? Entry.Ignored : Entry.Time;
    }

    // The limits of insulation in MΩ, and of disconnection in s and ms.
    private static bool StatesALimit(FormColumn column) => column.Cells.All(text => Marks.IsEmpty(text)
        || Number(text) is 0.5 or 1 or 2
        || (column.Meaning?.LimitOf == Entry.RcdMs
        && Number(text) is 0.04 or 0.1 or 0.2 or 0.3 or 0.4 or 5 or 40 or 150 or 200 or 300 or 400));

    private static bool NamesTests(FormColumn column) =>
        column.Entry == Entry.Test && column.Cells.Any(text => ColumnMeanings.OfTest(text) is { IsResult: true });

    private static bool IsUnit(string text) => Quantity.Ohms.Parse(text) is not null || text is "ms" or "мс";

    private static double? Number(string text) =>
        NumberText.Split(text) is { } number ? number.With('.') ?? number.With(',') : null;

    [GeneratedRegex(@"\bmin(?:imum)?\b(?<![0-9] ?min)", RegexOptions.IgnoreCase)]
    private static partial Regex Least();

    [GeneratedRegex(
        @"^(?:(?:resistance|r|z|widerstand|сопротивление|value|reading|state|measured|in|milli|micro|[mμм]) ?)*(?:ω|ohms?|ом)?$")]
    private static partial Regex PlainLoop();

    [GeneratedRegex(
        @"^(?:type )?(?:LS[- ]?)?[BCDKВСК] ?[0-9]{0,3} ?A?$|mcb|rcbo|mccb|fuse|\bBS|\bg[GL]|\bLS\b|\bNH|\b(?:60898|61009|3036"
            + @"|1361|88)\b|^ВА",
        RegexOptions.IgnoreCase)]
    private static partial Regex DeviceWord();
}
