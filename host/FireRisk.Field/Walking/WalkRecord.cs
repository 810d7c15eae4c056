using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using FireRisk.Risk.Insulation;

namespace FireRisk.Field.Walking;

/// <summary>
/// A finished walk as a table that `firerisk import` reads: a row for each circuit, and R60 in a column for each pair. The
/// other timed readings are those of the row's lowest pair.
/// </summary>
internal static class WalkRecord
{
    private const string NotTested = "N/T";

    public static string Csv(BoardWalk walk)
    {
        string[] pairs = [.. WalkedCircuit.AllPairs.Intersect(walk.Steps().Select(step => step.Pair.Name))];
        string[] place = walk.Building is null ? [walk.Board] : [walk.Building, walk.Board];
        string[] placeHeadings = walk.Building is null ? ["board"] : ["building", "board"];

        using var text = new StringWriter();
        var format = new CsvConfiguration(CultureInfo.InvariantCulture) { InjectionOptions = InjectionOptions.Escape };
        using var csv = new CsvWriter(text, format);
        IEnumerable<string> pairHeadings = pairs.Select(pair => $"IR {pair} (MΩ)");
        Write(["time", .. placeHeadings, "circuit", .. pairHeadings, "R15 (MΩ)", "R30 (MΩ)", "R600 (MΩ)"]);
        foreach (WalkedCircuit circuit in walk.Circuits)
        {
            PairResult? lowest = circuit.Lowest()?.Result;
            InsulationTest? test = lowest?.AsTest();
            string time = (lowest?.Time ?? walk.Started).UtcDateTime.ToString("s", CultureInfo.InvariantCulture) + "Z";
            IEnumerable<string> cells = pairs.Select(name => Cell(circuit.Pairs.FirstOrDefault(pair => pair.Name == name)));
            Write([time, .. place, circuit.Name, .. cells, Cell(test?.R15), Cell(test?.R30), Cell(test?.R600)]);
        }

        csv.Flush();

        // The mark makes a spreadsheet read the ohm sign as UTF-8.
        return $"\uFEFF{text}";

        void Write(string[] row)
        {
            Array.ForEach(row, csv.WriteField);
            csv.NextRecord();
        }
    }

    private static string Cell(WalkedPair? pair) => pair switch
    {
        null => "",
        { Result: { } result } => Cell(result.AsTest().R60),
        _ => NotTested,
    };

    private static string Cell(InsulationResistance? resistance)
    {
        if (resistance is not { } known)
        {
            return "";
        }

        // Never three decimals, which a reader could take for a thousands separator; and never rounded up to a pass.
        decimal megaohm = decimal.Round((decimal)known.Megaohm, 2, MidpointRounding.ToZero);
        return (known.IsLowerBound ? ">" : "") + megaohm.ToString("0.##", CultureInfo.InvariantCulture);
    }
}
