namespace FireRisk.Files.Tables;

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

/// <summary>What the user says about a table, where guessing is not enough.</summary>
internal sealed record TableOptions
{
    /// <summary>For a column's name: its heading in the file, its number counted from 1, or "none".</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>The same in the order given, for a reader that takes several columns under one name.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> ColumnChoices { get => field ?? [.. Columns]; init; }

    /// <summary>For a column's name: the unit of its bare numbers. Under the name "", for every column that it suits.</summary>
    public IReadOnlyDictionary<string, string> Units { get; init; } = new Dictionary<string, string>();

    public string? Encoding { get; init; }

    /// <summary>For times that state none: a name such as Europe/Berlin, or an offset such as +03:00. Otherwise UTC.</summary>
    public string? TimeZone { get; init; }

    public DateOrder? DateOrder { get; init; }

    public char? DecimalMark { get; init; }

    public char? Delimiter { get; init; }

    /// <summary>A sheet's name, or its number counted from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>Hears of every guess made and every row left out.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>Reads columns or units as they are typed: "r60=GOhm", or "GOhm" under the name "".</summary>
    public static Dictionary<string, string> Pairs(IEnumerable<string> typed) =>
        typed.Select(Pair).GroupBy(pair => pair.Key).ToDictionary(same => same.Key, same => same.Last().Value);

    public static KeyValuePair<string, string> Pair(string typed)
    {
        string[] parts = typed.Split('=', 2, StringSplitOptions.TrimEntries);
        return new(parts.Length == 2 ? parts[0] : "", parts[^1]);
    }
}
