using FireRisk.Files.Devices;
using FireRisk.Files.Measurements;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;

namespace FireRisk.Files.Logs.Tabular;

/// <summary>The columns of a table of samples.</summary>
internal static class LogColumns
{
    public static readonly Column Seconds = new("seconds", ColumnKind.Time, Quantity.Seconds)
    {
        Synonyms = "time " + CommonColumns.TimeSynonyms + " lastupdated elapsed uptime t",
        Optional = true,
    };

    public static readonly Column Meter = new("meter", ColumnKind.Text)
    {
        Synonyms = "device board panel sensor node entity plug location serial name id zähler gerät счётчик прибор устройство",
        Optional = true,
    };

    public static readonly Column Phase = new("phase", ColumnKind.Text) { Synonyms = "фаза", Optional = true, Exact = true };

    public static readonly Column Volts = new("volts", ColumnKind.Number, Quantity.Volts)
    {
        Synonyms = "voltage volt vrms urms vac uac v u spannung tension tensione напряжение",
    };

    public static readonly Column Amps = new("amps", ColumnKind.Number, Quantity.Amps)
    {
        Synonyms = "current amp ampere amperes amperage irms arms iac i a strom courant corriente corrente ток силатока",
        Optional = true,
    };

    public static readonly Column Watts = new("watts", ColumnKind.Number, Quantity.Watts)
    {
        Synonyms = "activepower realpower power apower watt wattage pwr p w leistung wirkleistung puissance potencia potenza " +
            "активнаямощность мощность import",
        Optional = true,
    };

    public static readonly Column Export = new("export", ColumnKind.Number, Quantity.Watts)
    {
        Synonyms = "exportwatts",
        Optional = true,
        Exact = true,
    };

    public static readonly Column PowerFactor = new("pf", ColumnKind.Number)
    {
        Synonyms = "powerfactor pwrfct factor cosphi cosφ",
        Optional = true,
        Exact = true,
    };

    // A bare "temperature" in a power log is the logger's own chip.
    public static readonly Column Celsius = new("celsius", ColumnKind.Number, Quantity.Celsius)
    {
        Synonyms = "terminalcelsius terminaltemperature probecelsius probetemperature",
        Optional = true,
        Exact = true,
    };

    public static readonly Column Ambient = new("ambient_celsius", ColumnKind.Number, Quantity.Celsius)
    {
        Synonyms = "ambient ambienttemperature",
        Optional = true,
        Exact = true,
    };

    public static readonly Column Residual = new("residual_ma", ColumnKind.Number)
    {
        Synonyms = "residualmilliamps leakagema residualcurrentma",
        Optional = true,
        Exact = true,
    };

    /// <summary>In a table with a row for each quantity: the number.</summary>
    public static readonly Column Value = new("value", ColumnKind.Number) { Synonyms = "state mean reading wert", Exact = true };

    /// <summary>In a table with a row for each quantity: what the number is.</summary>
    public static readonly Column Series = new("series", ColumnKind.Text)
    {
        Synonyms = "entityid entity statisticid field quantity metric variable parameter topic measurement sensor name key type",
        Exact = true,
    };

    /// <summary>In the order of <see cref="Measure"/>.</summary>
    public static readonly Column[] Measures = [Volts, Amps, Watts, Export, PowerFactor, Celsius, Ambient, Residual];

    public static readonly Column[] OfWideTable = [Seconds, CommonColumns.Date, Meter, Phase, .. Measures];

    public static readonly Column[] OfLongTable = [Seconds, CommonColumns.Date, Series, Value];

    /// <summary>1 to 3, 0 for a blank, or null for anything else.</summary>
    public static int? PhaseOf(ReadOnlySpan<char> text) => text.TrimStart("Ll") switch
    {
        "" when text.IsEmpty => 0,
        "0" => 0,
        "1" or "1.0" or "A" or "a" => 1,
        "2" or "2.0" or "B" or "b" => 2,
        "3" or "3.0" or "C" or "c" => 3,
        _ => null,
    };
}
