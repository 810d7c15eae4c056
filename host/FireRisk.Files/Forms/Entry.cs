using FireRisk.Files.Measurements;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;
using FireRisk.Risk.Inspections;

namespace FireRisk.Files.Forms;

[Flags]
internal enum FormKind
{
    Schedule = 1,
    Register = 2,
}

/// <summary>What a column of a schedule of test results, or of an asset register, can be read as.</summary>
internal sealed class Entry
{
    private const FormKind Both = FormKind.Schedule | FormKind.Register;

    private static readonly List<Entry> Defined = [];

    public static readonly Entry Building = Text("building", "Building", Both);
    public static readonly Entry Address = Text("address", "Address", Both);
    public static readonly Entry Dwelling = Text("flat", "Flat or unit", Both);
    public static readonly Entry Board = Text("board", "Board", Both);
    public static readonly Entry Meter = Text("meter", "Meter's id", Both);
    public static readonly Entry Reference = Text("reference", "Asset reference", Both);
    public static readonly Entry Circuit = Text("circuit", "Circuit's name", Both);
    public static readonly Entry Way = Text("way", "Circuit's number", Both);

    public static readonly Entry Date = new(CommonColumns.Date, "Date of the test", FormKind.Schedule);
    public static readonly Entry Time = new(CommonColumns.Time, "Time of the test", FormKind.Schedule);
    public static readonly Entry NextDue = new(new("next_due", ColumnKind.Time, Quantity.Seconds), "Next due", FormKind.Schedule);
    public static readonly Entry Inspector = Text("inspector", "Inspector", FormKind.Schedule);
    public static readonly Entry Instrument = Text("instrument", "Instrument", FormKind.Schedule);
    public static readonly Entry Calibration = Text("calibration", "Calibration", FormKind.Schedule);

    public static readonly Entry R60 = Figure("r60", "Insulation resistance", Quantity.Megaohms, Check.Insulation);
    public static readonly Entry R15 = Figure("r15", "Insulation after 15 s", Quantity.Megaohms, Check.Insulation);
    public static readonly Entry R30 = Figure("r30", "Insulation after 30 s", Quantity.Megaohms, Check.Insulation);
    public static readonly Entry R600 = Figure("r600", "Insulation after 10 min", Quantity.Megaohms, Check.Insulation);
    public static readonly Entry Zs = Figure("zs", "Earth loop, Zs", Quantity.Ohms, Check.Zs);
    public static readonly Entry MaxZs = Figure("max_zs", "Maximum allowed Zs", Quantity.Ohms, null);
    public static readonly Entry Loop = Figure("ohm", "Line–neutral loop", Quantity.Ohms, Check.Loop);
    public static readonly Entry R1R2 = Figure("r1r2", "R1+R2", Quantity.Ohms, Check.Continuity);
    public static readonly Entry Continuity = Figure("continuity", "Continuity of a conductor", Quantity.Ohms, Check.Continuity);
    public static readonly Entry RcdMs = Figure("rcd_ms", "RCD's trip time", Quantity.Milliseconds, Check.Rcd);
    public static readonly Entry RcdMs5 =
        Figure("rcd_ms_5", "RCD's time at 5 times", Quantity.Milliseconds, Check.RcdAtFiveTimes);
    public static readonly Entry RcdButton = Mark("rcd_button", "RCD's test button", Check.RcdButton);
    public static readonly Entry Polarity = Mark("polarity", "Polarity", Check.Polarity);
    public static readonly Entry AfddTest = Mark("afdd_test", "AFDD's test", Check.Afdd);
    public static readonly Entry Overall = Mark("outcome", "Pass or fail", Check.Overall);
    public static readonly Entry Code = Mark("code", "Observation's code", Check.Observations);
    public static readonly Entry Remarks = new(new("remarks", ColumnKind.Text), "Observation", FormKind.Schedule, repeats: true);
    public static readonly Entry Celsius = new(CommonColumns.Celsius, "Temperature", FormKind.Schedule);
    public static readonly Entry TestVolts = Text("test_volts", "Test voltage", FormKind.Schedule);

    public static readonly Entry Test = Text("test", "Kind of test in this row", FormKind.Schedule);
    public static readonly Entry Pair = Text("pair", "Conductors tested in this row", FormKind.Schedule);
    public static readonly Entry Value = new(new("result", ColumnKind.Number), "Result of this row's test", FormKind.Schedule);
    public static readonly Entry Unit = new(new("unit", ColumnKind.Text), "Unit of a result", FormKind.Schedule, repeats: true);

    public static readonly Entry Device = new(new("device", ColumnKind.Text), "Breaker or fuse", Both, repeats: true);
    public static readonly Entry Amps = Text("rating", "Breaker's rating", Both);
    public static readonly Entry RcdMilliAmps = Text("rcd_ma", "RCD's rating", Both);
    public static readonly Entry RcdType = Text("rcd_type", "RCD's type", Both);

    public static readonly Entry Rcd = Text("rcd", "Has an RCD", FormKind.Register);
    public static readonly Entry Afdd = Text("afdd", "Has an AFDD", FormKind.Register);
    public static readonly Entry Ring = Text("ring", "Is a ring", FormKind.Register);
    public static readonly Entry Mm2 = Text("mm2", "Cable's size", FormKind.Register);
    public static readonly Entry EarthMm2 = Text("earth_mm2", "Earth conductor's size", FormKind.Register);
    public static readonly Entry Metres = Text("metres", "Cable's length", FormKind.Register);
    public static readonly Entry Metal = Text("metal", "Cable's metal", FormKind.Register);
    public static readonly Entry CircuitPhases = Text("circuit_phases", "Circuit's phases", FormKind.Register);
    public static readonly Entry CircuitMeter = Text("circuit_meter", "Meter at the circuit's end", FormKind.Register);
    public static readonly Entry FedBy = Text("fed_by", "Board that feeds it", FormKind.Register);
    public static readonly Entry Via = Text("via", "Circuit that feeds it", FormKind.Register);
    public static readonly Entry Phase = Text("phase", "Board's phases", FormKind.Register);
    public static readonly Entry MainAmps = Text("rated_amps", "Main fuse", FormKind.Register);
    public static readonly Entry BoardRcd = Text("board_rcd", "Board's own RCD", FormKind.Register);
    public static readonly Entry Earthing = Text("earthing", "Earthing", FormKind.Register);
    public static readonly Entry BuildingReference = Text("building_reference", "Building's reference", FormKind.Register);
    public static readonly Entry BuildingId = Text("building_id", "Building's id in FireRisk", FormKind.Register);
    public static readonly Entry BoardId = Text("board_id", "Board's id in FireRisk", FormKind.Register);
    public static readonly Entry CircuitId = Text("circuit_id", "Circuit's id in FireRisk", FormKind.Register);

    /// <summary>A column that is known, or was said by the user, to hold nothing that is judged.</summary>
    public static readonly Entry Ignored = new(new("ignore", ColumnKind.Text), "Not used", Both, repeats: true);

    private readonly FormKind _kinds;

    private Entry(Column column, string label, FormKind kinds, Check? check = null, bool repeats = false)
    {
        (Column, Label, _kinds, Settles, Repeats) = (column, label, kinds, check, repeats);
        Defined.Add(this);
    }

    /// <summary>What --column and a remembered mapping call it.</summary>
    public string Name => Column.Name;

    /// <summary>What a manager calls it.</summary>
    public string Label { get; }

    public Column Column { get; }

    /// <summary>What it is a result of; null if it only describes.</summary>
    public Check? Settles { get; }

    /// <summary>Whether several columns can be this, as one for each pair of conductors is.</summary>
    public bool Repeats { get; }

    public bool IsResult => Settles is not null || this == Value;

    public static IEnumerable<Entry> Of(FormKind kind) => Defined.Where(each => each.IsIn(kind));

    public bool IsIn(FormKind kind) => _kinds.HasFlag(kind);

    public override string ToString() => Name;

    private static Entry Text(string name, string label, FormKind kinds) => new(new(name, ColumnKind.Text), label, kinds);

    private static Entry Mark(string name, string label, Check check) =>
        new(new(name, ColumnKind.Text), label, FormKind.Schedule, check, repeats: true);

    private static Entry Figure(string name, string label, Quantity quantity, Check? check) =>
        new(new(name, ColumnKind.Number, quantity), label, FormKind.Schedule, check, repeats: check is not null);
}
