using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;
using FireRisk.Risk.Insulation;

namespace FireRisk.Files.Measurements;

/// <summary>Timed insulation tests, one to a row: circuit, r15, r30, r60, r600, celsius, time.</summary>
internal static class InsulationTests
{
    /// <summary>What "O.F." is taken to exceed when its row has no number. Testers for 500 V read at least this far.</summary>
    public const double SmallestRangeMegaohms = 100;

    public static readonly Column Circuit = new("circuit", ColumnKind.Text)
    {
        Synonyms = CommonColumns.CircuitSynonyms + " name description designation label location object asset section line " +
            "наименование объект участок bezeichnung id",
    };

    public static readonly Column Meter = new("meter", ColumnKind.Text) { Synonyms = "board panel db щит", Optional = true };

    /// <summary>The headings that can only mean an insulation test. A spot reading is taken after a minute.</summary>
    public static readonly string PlainSynonyms = Spellings(60) + " insulationresistance insulation riso rins ir megaohm " +
        "megaohms megohm megohms isolationswiderstand сопротивлениеизоляции rиз";

    private static readonly Column R15 = After(15);
    private static readonly Column R30 = After(30);
    private static readonly Column R600 = After(600);
    private static readonly Column R60 =
        new("r60", ColumnKind.Number, Quantity.Megaohms) { Synonyms = PlainSynonyms + " resistance" };

    public static IReadOnlyList<Column> Resistances { get; } = [R15, R30, R60, R600];

    public static void NoteWhatIsMissing(Table table)
    {
        if (!table.Has(R15) && !table.Has(R30))
        {
            table.File.Note("there is no column for r15, so damp cannot be judged. If there is one, give --column r15=HEADING.");
        }
    }

    /// <summary>The row's resistances, without their temperature; null if it holds none.</summary>
    public static InsulationTest? TestIn(Row row)
    {
        Bounded?[] values = [.. Resistances.Select(column => Checked(row, column))];
        return values.All(value => value is null)
            ? null
            : new InsulationTest(Resolve(2) ?? throw row.Missing(R60)) { R15 = Resolve(0), R30 = Resolve(1), R600 = Resolve(3) };

        InsulationResistance? Resolve(int index) => values[index] switch
        {
            null => null,
            { Value: double.NaN } => InsulationResistance.AtLeast(RangeShown(row, values)),
            { Bound: Bound.AtLeast } bound => InsulationResistance.AtLeast(bound.Value),
            { } reading => InsulationResistance.FromMegaohm(reading.Value),
        };
    }

    private static Bounded? Checked(Row row, Column column)
    {
        Bounded? value = row.Bounded(column);
        if (value is { Bound: Bound.AtMost })
        {
            row.Note($"{column.Name} was below the tester's range. The true resistance is lower than the one shown.");
        }

        return value is { Value: < 0 } ? throw row.Error(column, "is negative, which a resistance cannot be.") : value;
    }

    // The range reaches at least as far as any number that the tester showed in the same test.
    private static double RangeShown(Row row, Bounded?[] values)
    {
        if (values.Where(value => value is { Value: > 0 }).Max(value => value?.Value) is { } highest)
        {
            return highest;
        }

        row.Note($"over the range, which the file does not state. It is taken as at least {SmallestRangeMegaohms} MΩ.");
        return SmallestRangeMegaohms;
    }

    private static Column After(int seconds) =>
        new($"r{seconds}", ColumnKind.Number, Quantity.Megaohms) { Synonyms = Spellings(seconds), Optional = true };

    private static string Spellings(int seconds)
    {
        IEnumerable<string> times = "s sec secs seconds с сек".Split(' ').Select(unit => seconds + unit)
            .Concat(seconds < 60 ? [] : "min mins minute minutes мин".Split(' ').Select(unit => (seconds / 60) + unit));
        string[] prefixes = ["r", "ir", "riso", "rins", "resistance", "insulation", "rиз"];
        return string.Join(
            ' ', prefixes.SelectMany(prefix => times.Append($"{seconds}").Select(time => prefix + time)).Concat(times));
    }
}
