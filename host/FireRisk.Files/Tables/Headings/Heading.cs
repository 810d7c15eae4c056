using System.Text;
using System.Text.RegularExpressions;
using FireRisk.Files.Tables.Cells;

namespace FireRisk.Files.Tables.Headings;

/// <summary>How well a heading names a column. Lower is better.</summary>
/// <param name="Strangers">Its words that are neither the name, a unit, nor a word that changes nothing.</param>
/// <param name="Rank">Which synonym it is.</param>
internal readonly record struct Fit(int Strangers, int Rank, string? Unit);

/// <summary>The text above a column, as words: "R 60 s (MOhm)" is R, 60, s, MOhm.</summary>
internal sealed partial class Heading
{
    private const int MostWords = 24;
    private const int WordsInAUnit = 3;

    private static readonly HashSet<string> Harmless =
    [
        .. ("rms avg average mean ac measured measurement value reading in of at after the no nr number id name test " +
            "utc gmt local elapsed active real mains line ambient insulation resistance ir r iso ins " +
            "сопротивление изоляции номер значение измерения через").Split(' '),
    ];

    // These make it another quantity: "Max volts" and "Power factor" are not the volts and the power.
    private static readonly HashSet<string> Misleading =
    [
        .. ("max min maximum minimum peak pk limit nominal rated rating dc reactive apparent factor fct pf energy wh kwh hrs " +
            "hours va var thd angle ratio dar pi error uncertainty sd std delta change drop duration zone type due next " +
            "unit units макс мин норма").Split(' '),
    ];

    private readonly string[] _words;
    private readonly string[] _lower;
    private readonly bool[] _bracketed;

    public Heading(string text)
    {
        Text = text;
        string folded = text.Length > TableLimits.HeadingCharacters ? "" : Quantity.Fold(text);
        Match[] words = [.. WordPattern().Matches(folded).Take(MostWords)];
        _words = [.. words.Select(word => word.Value)];
        _lower = [.. _words.Select(Plain)];
        _bracketed = [.. words.Select(word =>
            folded.AsSpan(0, word.Index).LastIndexOfAny("()[]") is >= 0 and int at && folded[at] is ('(' or '['))];
    }

    public string Text { get; }

    /// <summary>Its words, each made <see cref="Plain"/>, with a space between.</summary>
    public string Words => string.Join(' ', _lower.Where(word => word.Length > 0));

    /// <summary>What is meant as a unit of resistance but is none that we know, such as "xΩ" or "×100 Ω".</summary>
    public string? OddOhms => OhmsPattern().Matches(Quantity.Fold(Text)).Select(match => match.Value)
        .FirstOrDefault(unit => Quantity.Ohms.Parse(unit) is null);

    /// <summary>The letters and digits alone, in lower case and without accents.</summary>
    public static string Plain(string text) => string.Concat(
        Quantity.Fold(text).Normalize(NormalizationForm.FormD).Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

    /// <param name="names">The column's name and synonyms, each made <see cref="Plain"/>, with their ranks.</param>
    public Fit? FitTo(Column column, IReadOnlyDictionary<string, int> names)
    {
        Fit? best = null;
        for (int start = 0; start < _words.Length; start++)
        {
            string name = "";
            for (int end = start + 1; end <= _words.Length; end++)
            {
                name += _lower[end - 1];
                if (names.TryGetValue(name, out int rank) && Around(column, start..end, name, rank) is { } fit
                    && (best is not { } other || (fit.Strangers, fit.Rank).CompareTo((other.Strangers, other.Rank)) < 0))
                {
                    best = fit;
                }
            }
        }

        // "kW" or "°C" alone says what the column is.
        bool unitAlone = column.Quantity?.Parse(Text) is not null && !column.Exact && column.Quantity != Quantity.Megaohms
            && (Text.Length > 1 || column.Kind != ColumnKind.Time) && Text is not ("F" or "K" or "f" or "k");
        return best is not { Strangers: 0 } && unitAlone ? new Fit(0, names.Count, Text) : best;
    }

    /// <summary>The unit that the heading holds anywhere, or null.</summary>
    public string? UnitOf(Quantity? quantity) => Spelling(FindUnit(quantity, 0..0));

    private Fit? Around(Column column, Range name, string spelling, int rank)
    {
        Range? unit = FindUnit(column.Quantity, name);
        int[] others = [.. Enumerable.Range(0, _words.Length)
            .Where(i => !Covers(name, i) && !(unit is { } range && Covers(range, i)))];
        if (column.Exact)
        {
            return others.All(i => _bracketed[i] || _lower[i].Length == 0) ? new Fit(0, rank, Spelling(unit)) : null;
        }

        // A column that keeps the file's own unit may have any in brackets, as in "time (days)".
        bool anyUnit = column is { Quantity: null, Kind: not ColumnKind.Text } && rank == 0;
        int[] strangers =
        [
            .. others.Where(i => _lower[i].Length > 0 && !Harmless.Contains(_lower[i])
                && !(anyUnit && _bracketed[i] && !Misleading.Contains(_lower[i]))),
        ];

        // One or two letters turn up in any heading: "Phase A" is not amps, and the V of "Supply (V)" is a unit.
        bool weak = spelling.Length < 3
            && (name.Start.Value > 0 || strangers.Any(i => !_bracketed[i] && _lower[i] is not ("l" or "1" or "n")));
        return weak || strangers.Any(i => Misleading.Contains(_lower[i]))
            ? null
            : new Fit(strangers.Length, rank, Spelling(unit ?? (spelling.Length > 1 ? FindUnit(column.Quantity, 0..0) : null)));
    }

    private Range? FindUnit(Quantity? quantity, Range outside)
    {
        for (int length = WordsInAUnit; length > 0 && quantity is not null; length--)
        {
            for (int start = _words.Length - length; start >= 0; start--)
            {
                Range range = start..(start + length);

                // In "R60 (limit 1 GΩ)" the unit is the limit's.
                bool ofAnotherNumber = start > 0 && _bracketed[start - 1] && char.IsAsciiDigit(_words[start - 1][0]);
                if (!ofAnotherNumber && !Enumerable.Range(start, length).Any(i => Covers(outside, i))
                    && quantity.Parse(Spelling(range)!) is not null)
                {
                    return range;
                }
            }
        }

        return null;
    }

    private string? Spelling(Range? words) => words is { } range ? string.Concat(_words[range]) : null;

    private static bool Covers(Range range, int index) => index >= range.Start.Value && index < range.End.Value;

    // A capital after a small letter starts a word, as in r60KiloOhm.
    [GeneratedRegex(@"[0-9]+|°?(?:\p{Lu}+\p{Ll}*|\p{Ll}+|\p{Lo}+)\??|%")]
    private static partial Regex WordPattern();

    [GeneratedRegex(@"(?<=[(\[])(?:\p{L}+|[x×*]?\s*10\S*\s*\p{L}*)(?:Ω|ohms?)(?=[)\]])", RegexOptions.IgnoreCase)]
    private static partial Regex OhmsPattern();
}
