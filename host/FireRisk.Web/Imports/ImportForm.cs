using System.Globalization;
using FireRisk.Files.Tables;
using FireRisk.Service.Hosting;
using FireRisk.Service.Imports;

namespace FireRisk.Web.Imports;

/// <summary>The upload page's fields, as they were typed. They are the options of `firerisk import`.</summary>
internal sealed record ImportForm
{
    public const string RegisterKind = "register";

    public string? Building { get; set; }

    public string? Board { get; set; }

    public string? Kind { get; set; }

    public string? Date { get; set; }

    public string? DateOrder { get; set; }

    public string? TimeZone { get; set; }

    public string? DecimalMark { get; set; }

    public string? Delimiter { get; set; }

    public string? Columns { get; set; }

    public string? Units { get; set; }

    public string? Sheet { get; set; }

    public string? Encoding { get; set; }

    public bool Merge { get; set; }

    public bool SaysHowToRead() => this with { Building = null, Board = null, Merge = false } != new ImportForm();

    /// <param name="same">Each is a name in the file, a tab, and the name that is meant.</param>
    public ImportOptions Options(IEnumerable<string> same) => new(Choice<HistoryKind>(Kind), Board?.Trim(), Day())
    {
        Merge = Merge,
        SameAs =
            same.Select(pair => pair.Split('\t')).DistinctBy(pair => pair[0]).ToDictionary(pair => pair[0], pair => pair[^1]),
    };

    /// <param name="chosen">What was chosen for single columns, each as NAME=HEADING.</param>
    public TableOptions TableOptions(IEnumerable<string> chosen, Action<string>? note) => new()
    {
        ColumnChoices =
        [
            .. Lines(Columns).Concat(chosen).Select(line => line.Contains('=')
                ? Files.Tables.TableOptions.Pair(line)
                : throw new RefusalException($"Name a column like r60=L-E, not \"{line}\".")),
        ],
        Units = Files.Tables.TableOptions.Pairs(Lines(Units)),
        Encoding = Encoding?.Trim(),
        TimeZone = TimeZone?.Trim(),
        DateOrder = Choice<DateOrder>(DateOrder),
        DecimalMark = DecimalMark switch { "point" => '.', "comma" => ',', _ => null },
        Delimiter = Delimiter switch
        {
            "comma" => ',',
            "semicolon" => ';',
            "tab" => '\t',
            "bar" => '|',
            "space" => ' ',
            _ => null,
        },
        Sheet = Sheet?.Trim(),
        Note = note,
    };

    private static T? Choice<T>(string? word)
        where T : struct, Enum => Enum.TryParse(word, ignoreCase: true, out T value) && Enum.IsDefined(value) ? value : null;

    private static string[] Lines(string? text) =>
        text?.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];

    private DateOnly? Day()
    {
        if (Date is null)
        {
            return null;
        }

        return DateOnly.TryParseExact(Date, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly day)
            ? day
            : throw new RefusalException("Give the day of the tests like 2025-03-31.");
    }
}
