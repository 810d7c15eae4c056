using FireRisk.Files.Carried;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;
using FireRisk.Meter.Board;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Monitoring;

namespace FireRisk.Field.Calibrating;

/// <summary>The points of a calibration, in the order in which they are measured.</summary>
internal static class CalibrationPlan
{
    private const int MostPoints = 200;

    private static readonly Column What = new("channel", ColumnKind.Text);
    private static readonly Column Use = new("use", ColumnKind.Text) { Synonyms = "role purpose" };
    private static readonly Column Source = new("source", ColumnKind.Number, Quantity.Volts) { Optional = true };
    private static readonly Column Range = new("range", ColumnKind.Number) { Optional = true };
    private static readonly Column Input = new("input", ColumnKind.Number) { Synonyms = "clamp", Optional = true };
    private static readonly Column Volts =
        new("volts", ColumnKind.Number, Quantity.Volts) { Synonyms = "voltage", Optional = true };
    private static readonly Column Amps = new("amps", ColumnKind.Number, Quantity.Amps) { Synonyms = "current", Optional = true };
    private static readonly Column Percent = new("percent", ColumnKind.Number) { Synonyms = "tolerance", Optional = true };

    private static readonly Column Resistor =
        new("resistor", ColumnKind.Number, Quantity.Megaohms) { Synonyms = "resistance", Optional = true };

    /// <summary>
    /// The ranges are 4.7 apart, so each resistor serves the top of one range and the bottom of the range before.
    /// </summary>
    public static IReadOnlyList<CalibrationPoint> Standard { get; } =
    [
        Voltage(22e3, 500), Voltage(47e3, 500, check: true), Voltage(68e3, 500),
        Voltage(100e3, 500), Voltage(330e3, 250, check: true), Voltage(null, 250), Voltage(null, 500),
        .. new[] { 330e3, 1.5e6, 6.8e6, 33e6, 150e6, 680e6 }.SelectMany(Rung),
        new(Measurand.MainsVoltage, false) { Shown = 230 },
        new(Measurand.Current, false) { Shown = 2, Percent = 1 },
        new(Measurand.Current, true) { Shown = 6, Percent = 1 },
        new(Measurand.Current, false) { Shown = 12, Percent = 1 },
        new(Measurand.MainsVoltage, true) { Shown = 226 },
        new(Measurand.Loop, false) { Ohm = 0 },
        new(Measurand.Loop, true) { Ohm = 1 },
        new(Measurand.Loop, false) { Ohm = 2.2 },
    ];

    /// <summary>Refuses, before anything is measured, a plan that could not end in a verified calibration.</summary>
    public static IReadOnlyList<CalibrationPoint> Read(TableFile file)
    {
        List<(long Line, CalibrationPoint Point)> rows = [];
        foreach (Row row in Table.Read(file, What, Use, Resistor, Source, Range, Input, Volts, Amps, Percent))
        {
            rows.Add(rows.Count < MostPoints
                ? (row.Line, Point(row))
                : throw file.Error(row.Line, $"a plan has at most {MostPoints} points."));
        }

        foreach (var channel in rows.GroupBy(row => (row.Point.Channel, row.Point.InputNumber)))
        {
            CalibrationPoint[] fitted = [.. channel.Select(row => row.Point).Where(point => !point.IsCheck)];
            string? lack = fitted.Length == 0 ? "has no point to fit"
                : fitted.Length == channel.Count() ? "has no check point to verify the fit"
                : fitted.Length > Curve.MaxPoints ? $"has more than {Curve.MaxPoints} points to fit"
                : channel.Key.Channel == Channel.Loop && fitted.DistinctBy(point => point.Ohm).Count() < 2
                    ? "needs two different resistors to fit"
                : channel.Key.Channel is Channel.TestVoltage or Channel.LowTestVoltage
                    && rows.All(row => row.Point.Measurand != Measurand.Insulation)
                    ? "changes every insulation result, so the plan needs insulation points too"
                : null;
            if (lack is not null)
            {
                throw file.Error(channel.First().Line, $"{channel.Key.Channel.Name()} {lack}.");
            }
        }

        foreach ((long line, CalibrationPoint check) in rows.Where(row => row.Point.IsCheck))
        {
            if (rows.Any(row => row.Point with { Percent = check.Percent } == check with { IsCheck = false }))
            {
                throw file.Error(line, "this check repeats a fitted point, so it could not show a wrong reference.");
            }
        }

        return [.. rows.Select(row => row.Point)];
    }

    private static CalibrationPoint Voltage(double? ohm, int source, bool check = false) =>
        new(Measurand.TestVoltage, check) { Ohm = ohm, SourceVolts = source };

    private static IEnumerable<CalibrationPoint> Rung(double ohm, int range) => new[]
    {
        new CalibrationPoint(Measurand.Insulation, false) { Ohm = ohm, Range = range - 1 },
        new CalibrationPoint(Measurand.Insulation, false) { Ohm = ohm, Range = range },
        new CalibrationPoint(Measurand.Insulation, true) { Ohm = ohm, Range = range, SourceVolts = 250 },
    }.Where(point => point.Range is >= 0 and < FrontEnd.RangeCount);

    private static CalibrationPoint Point(Row row)
    {
        Measurand measurand =
            Enum.GetValues<Measurand>().Cast<Measurand?>().FirstOrDefault(known => Spells(row, What, $"{known}"))
            ?? throw row.Error(What, "is not test-voltage, insulation, mains-voltage, current or loop.");
        bool check =
            Spells(row, Use, "check") || (Spells(row, Use, "fit") ? false : throw row.Error(Use, "is neither fit nor check."));
        var point = new CalibrationPoint(measurand, check)
        {
            Percent = Within(row, Percent, 0.001, 2) ?? 0.5,
            InputNumber = InputOf(row),
            SourceVolts = row.Number(Source) is var source and (null or 250 or 500)
                ? (int)(source ?? 500)
                : throw row.Error(Source, "is neither 250 nor 500 V."),
        };
        return measurand switch
        {
            Measurand.TestVoltage => point with { Ohm = Within(row, Resistor, 1e3, 2e9), Shown = Required(row, Volts, 1, 700) },
            Measurand.Insulation => WithRange(row, point with { Ohm = Required(row, Resistor, 1e3, 2e9) }),
            Measurand.MainsVoltage => point with { Shown = Required(row, Volts, 80, 280) },
            Measurand.Current => point with { Shown = Required(row, Amps, 0.1, 100) },
            _ => point with { Ohm = Required(row, Resistor, 0, 5) },
        };
    }

    private static int? InputOf(Row row) => row.Number(Input) switch
    {
        null => null,
        >= 1 and <= MonitorSettings.MostClamps and double number when double.IsInteger(number) => (int)number,
        _ => throw row.Error(Input, $"must be a whole number from 1 to {MonitorSettings.MostClamps}."),
    };

    private static CalibrationPoint WithRange(Row row, CalibrationPoint point)
    {
        int finest = Enumerable.Range(0, FrontEnd.RangeCount)
            .Last(range => point.NominalAmps < 0.92 * CalibrationPoint.FullScaleAmps(range));
        return (row.Number(Range) ?? finest) is var range && double.IsInteger(range) && range >= 0 && range <= finest
            ? point with { Range = (int)range }
            : throw row.Error(Range, $"must be a whole number from 0 to {finest} for this resistor and source.");
    }

    private static bool Spells(Row row, Column column, string word) =>
        string.Concat((row.Text(column) ?? throw row.Missing(column)).Where(char.IsLetter))
            .Equals(word, StringComparison.OrdinalIgnoreCase);

    private static double Required(Row row, Column column, double least, double most) =>
        Within(row, column, least, most) ?? throw row.Missing(column);

    private static double? Within(Row row, Column column, double least, double most)
    {
        double? value =
            column == Resistor && row.Number(column) is { } megaohm ? Math.Round(megaohm * 1e6, 6) : row.Number(column);
        if (!(value < least || value > most))
        {
            return value;
        }

        string unit = column == Resistor ? "Ω" : column == Volts ? "V" : "A";
        throw row.Error(column, column == Percent
            ? "must be above 0 and at most 2: a reference must be better than the meter."
            : $"must be from {Amount.Text(least, unit)} to {Amount.Text(most, unit)} for this channel." +
                (column == Resistor ? " A number with no unit is in MΩ." : ""));
    }
}
