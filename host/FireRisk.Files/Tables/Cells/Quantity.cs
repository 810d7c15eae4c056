using System.Text;

namespace FireRisk.Files.Tables.Cells;

/// <summary>Turns a number in the file's unit into the reader's.</summary>
/// <param name="CaseInDoubt">Its m or M is the unusual one, in a spelling whose letter case may have been changed.</param>
internal sealed record Unit(double Times, double Over = 1, double Zero = 0, bool CaseInDoubt = false)
{
    public static readonly Unit Same = new(1);

    // Dividing keeps 625 kΩ at exactly 0.625 MΩ, which multiplying by 0.001 does not promise.
    public double Convert(double number) => (number - Zero) * Times / Over;
}

/// <summary>What a column measures, and the ways in which people write its units.</summary>
internal sealed class Quantity
{
    // A code page without Ω leaves a question mark in its place.
    private static readonly string[] OhmNames = ["ω", "ohm", "ohms", "ом", "?"];

    private static readonly string[] VoltNames = ["v", "vac", "vrms", "volt", "volts", "в", "вольт"];
    private static readonly string[] AmpNames = ["a", "arms", "amp", "amps", "ampere", "amperes", "а", "ампер"];
    private static readonly string[] WattNames = ["w", "watt", "watts", "вт", "ватт"];

    private readonly Func<string, Unit?> _parse;

    private Quantity(string examples, Func<string, Unit?> parse) => (Examples, _parse) = (examples, parse);

    public static Quantity Ohms { get; } = new("Ω or mΩ", text => Prefixed(text, OhmNames, 0));

    public static Quantity Megaohms { get; } = new("kΩ, MΩ or GΩ", text =>
        Prefixed(text is "k" or "K" or "M" or "G" or "T" ? text + "Ω" : text, OhmNames, 6));

    public static Quantity Volts { get; } = new("V or mV", text => Prefixed(text, VoltNames, 0));

    public static Quantity Amps { get; } = new("A or mA", text => Prefixed(text, AmpNames, 0));

    public static Quantity Watts { get; } = new("W or kW", text => Prefixed(text, WattNames, 0));

    public static Quantity Celsius { get; } = new("°C, °F or K", text => text.ToLowerInvariant().TrimStart('°', '?') switch
    {
        "" when text.Length > 0 => Unit.Same,
        "c" or "с" or "oc" or "degc" or "degreesc" or "celsius" or "град" => Unit.Same,
        "f" or "of" or "degf" or "degreesf" or "fahrenheit" when text != "of" => new Unit(5, 9, Zero: 32),
        "k" or "к" or "kelvin" => new Unit(1, Zero: 273.15),
        "millicelsius" => new Unit(1, 1000),
        _ => null,
    });

    public static Quantity Milliseconds { get; } = new("ms or s", text => text.ToLowerInvariant() switch
    {
        "ms" or "msec" or "мс" => Unit.Same,
        "s" or "sec" or "с" or "сек" => new Unit(1000),
        _ => null,
    });

    public static Quantity Seconds { get; } = new("ms, s, min, h or days", text => text.ToLowerInvariant() switch
    {
        "us" or "μs" or "micros" or "microseconds" or "мкс" => new Unit(1, 1e6),
        "ms" or "msec" or "millis" or "milliseconds" or "мс" => new Unit(1, 1000),
        "s" or "sec" or "secs" or "second" or "seconds" or "sekunden" or "с" or "сек" or "секунды" => Unit.Same,
        "min" or "mins" or "minute" or "minutes" or "мин" or "минуты" => new Unit(60),
        "h" or "hr" or "hrs" or "hour" or "hours" or "stunden" or "ч" or "час" or "часы" => new Unit(3600),
        "d" or "day" or "days" or "tage" or "сут" or "сутки" or "дни" => new Unit(86_400),
        "week" or "weeks" => new Unit(7 * 86_400),
        "month" or "months" => new Unit(365.25 / 12 * 86_400),
        "year" or "years" => new Unit(365.25 * 86_400),
        _ => null,
    });

    public string Examples { get; }

    public bool IsResistance => this == Ohms || this == Megaohms;

    /// <summary>The unit that the whole of <paramref name="text"/> spells, or null.</summary>
    public Unit? Parse(string text) => _parse(string.Concat(
        Fold(text).Where(c => !char.IsWhiteSpace(c) && c is not ('(' or ')' or '[' or ']' or '.' or '-' or '_'))));

    /// <summary>Gives look-alikes one spelling: the ohm sign and omega, ℃ and °C, wide and plain digits.</summary>
    public static string Fold(string text) => Ascii.IsValid(text)
        ? text
        : string.Concat(text.Where(c => !char.IsSurrogate(c) && c < '\uFFFE').Select(c => c is 'º' or '˚' ? '°' : c))
            .Normalize(NormalizationForm.FormKC).Replace('\u2126', 'Ω').Replace('\u00B5', 'μ');

    private static Unit? Prefixed(string text, string[] names, int wanted)
    {
        string lower = text.ToLowerInvariant();
        foreach (string name in names.Where(name => lower.EndsWith(name, StringComparison.Ordinal)))
        {
            string prefix = lower[..^name.Length];
            if (prefix is "m" or "м")
            {
                // No insulation test is in milliohms.
                bool mega = char.IsUpper(text[0]) || wanted == 6;
                bool oneCase = !text.Any(char.IsUpper) || !text.Any(char.IsLower);
                return Power((mega ? 6 : -3) - wanted) with { CaseInDoubt = oneCase && mega != (wanted == 6) };
            }

            if (Exponent(prefix) is { } exponent && text != "?")
            {
                return Power(exponent - wanted);
            }
        }

        return null;
    }

    private static int? Exponent(string prefix) => prefix switch
    {
        "μ" or "u" or "micro" or "мк" or "микро" => -6,
        "milli" or "милли" => -3,
        "" => 0,
        "k" or "kilo" or "kil" or "к" or "кило" => 3,
        "meg" or "mega" or "мега" => 6,
        "g" or "giga" or "gig" or "г" or "гига" => 9,
        "t" or "tera" or "т" or "тера" => 12,
        _ => null,
    };

    private static Unit Power(int exponent) => new(Math.Pow(10, Math.Max(exponent, 0)), Math.Pow(10, Math.Max(-exponent, 0)));
}
