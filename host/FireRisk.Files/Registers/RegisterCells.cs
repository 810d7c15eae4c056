using System.Globalization;
using System.Text.RegularExpressions;
using FireRisk.Files.Forms;
using FireRisk.Files.Sites;
using FireRisk.Files.Tables;
using FireRisk.Risk.ShortCircuits;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Registers;

/// <summary>Turns the cells of a register's row into the keys of a site description. A blank cell gives no key.</summary>
internal static partial class RegisterCells
{
    public static void DescribeBuilding(Asset building, FormRow row)
    {
        building.Set("id", Text(row, Entry.BuildingId), row.Line);
        building.Set("reference", Text(row, row.Board is null && row.Layout.Has(Entry.Reference)
            ? Entry.Reference
            : Entry.BuildingReference), row.Line);
        string? address = row.Layout.Has(Entry.Building) ? Text(row, Entry.Address) : null;
        if (building["address"] is null)
        {
            building.Set("address", address, row.Line);
        }
        else if (address is not null && !Names.Same(address, building["address"]))
        {
            building.File.Note(row.Line, "a building has one address, so that of its first row is kept.");
        }
    }

    public static void DescribeBoard(Asset board, FormRow row)
    {
        void Set(string key, string? value) => board.Set(key, value, row.Line);

        Set("id", Text(row, Entry.BoardId));
        Set("reference", Text(row, Entry.Reference));
        Set("meter", row.Meter);
        Set("fed_by", Text(row, Entry.FedBy) is { } feeder && !Supply().IsMatch(feeder) ? feeder : null);
        Set("via", Text(row, Entry.Via));
        Set("rated_amps", Number(board, row, Entry.MainAmps));
        Set("earthing", Text(row, Entry.Earthing) is { } earthing ? Earthing.Named(earthing)?.Name ?? earthing : null);
        DescribeRcd(board, row, Entry.BoardRcd);
        DescribePhases(board, row);
    }

    public static void DescribeCircuit(Asset circuit, FormRow row)
    {
        void Set(string key, string? value) => circuit.Set(key, value, row.Line);

        (BreakerKind? kind, double? amps) = Equipment.Breaker(row);
        if (kind is null)
        {
            circuit.File.Note(row.Line, "the breaker's curve is not given or not known, so B is taken.");
        }

        Set("id", Text(row, Entry.CircuitId));
        Set("way", Text(row, Entry.Way));
        Set("meter", Text(row, Entry.CircuitMeter));
        Set("breaker", Breaker.Standard(kind ?? BreakerKind.B, amps!.Value).Name);
        Set("phases", Text(row, Entry.CircuitPhases) is { } phases ? (ThreePhases().IsMatch(phases) ? "3" : "1") : null);
        Set("afdd", Flag(circuit, row, Entry.Afdd));
        Set("ring", Ring(circuit, row));
        Set("rcd", Equipment.DeviceWords(row).Contains("RCBO", StringComparison.OrdinalIgnoreCase) ? "true" : null);
        DescribeRcd(circuit, row, Entry.RcdMilliAmps);
        DescribeRcd(circuit, row, Entry.Rcd);
        if (Text(row, Entry.RcdType) is { } type && Marks.YesOrNo(type) != false)
        {
            Set("rcd_type", DeviceMarking.RcdType(type) ?? type);
        }

        DescribeCable(circuit, row);
    }

    private static string? Text(FormRow row, Entry entry) =>
        row[entry] is { } text && !Marks.IsEmpty(text) ? PlaceNames.Name(text) : null;

    private static string Written(double number) => number.ToString(CultureInfo.InvariantCulture);

    private static InputException Unread(Asset asset, FormRow row, Entry entry, string expected) =>
        asset.File.Error(row.Line, $"{Quoted.Text(row[entry]!)} under {row.Layout[entry]!.Named} is not {expected}.");

    private static string? Number(Asset asset, FormRow row, Entry entry) => Text(row, entry) is { } text
        ? Written(Equipment.Number(text) ?? DeviceMarking.Among(text).Amps ?? throw Unread(asset, row, entry, "a number"))
        : null;

    private static string? Flag(Asset asset, FormRow row, Entry entry)
    {
        if (Text(row, entry) is not { } text)
        {
            return null;
        }

        bool ticked = Marks.IsPass(text) || Marks.IsCross(text);
        return ticked || (Marks.YesOrNo(text) ?? throw Unread(asset, row, entry, "yes or no")) ? "true" : "false";
    }

    private static string? Ring(Asset circuit, FormRow row)
    {
        if (Text(row, Entry.Ring) is not { } text)
        {
            return Circuit.IsNamedAsRing(row.Circuit!) && !row.Layout.Has(Entry.CircuitId) ? "true" : null;
        }

        bool named = text.Length > 3 && Marks.YesOrNo(text) is null;
        return named ? $"{Circuit.IsNamedAsRing(text)}".ToLowerInvariant() : Flag(circuit, row, Entry.Ring);
    }

    // "Yes", "30" or "100 mA type S".
    private static void DescribeRcd(Asset asset, FormRow row, Entry entry)
    {
        if (Text(row, entry) is not { } text)
        {
            return;
        }

        Match rated = RatedRcd().Match(text);
        if (!rated.Success || text is "0" or "1")
        {
            asset.Set("rcd", Flag(asset, row, entry), row.Line);
            return;
        }

        double milliAmps =
            Equipment.MilliAmps(rated.Groups["rating"].Value) ?? throw Unread(asset, row, entry, "an RCD's rating");
        asset.Set("rcd_ma", Written(milliAmps), row.Line);
        asset.Set("rcd_type", DeviceMarking.RcdType(rated.Groups["type"].Value), row.Line);
    }

    // A board whose circuits are on different phases has all three.
    private static void DescribePhases(Asset board, FormRow row)
    {
        if (Text(row, Entry.Phase) is not { } text || board["phases"] == "3")
        {
            return;
        }

        bool numbered = row.Layout[Entry.Phase]!.Cells.Contains("2");
        string? phase = OnePhase().Match(numbered && text.Length == 1 ? $"L{text}" : text) is { Success: true } one
            ? one.Value.ToUpperInvariant()
            : null;
        if (phase is null ? ThreePhases().IsMatch(text) : (board["phase"] ?? phase) != phase)
        {
            board.Remove("phase");
            board.Set("phases", "3", row.Line);
        }
        else if (phase is not null || SinglePhase().IsMatch(text))
        {
            board.Set("phase", phase, row.Line);
        }
        else
        {
            throw Unread(board, row, Entry.Phase, "L1, L2, L3, 1 or 3");
        }
    }

    // "2.5", "2.5/1.5 T&E" or "3x2,5".
    private static void DescribeCable(Asset circuit, FormRow row)
    {
        if (Text(row, Entry.Mm2) is not { } text)
        {
            return;
        }

        Match size = CableSize().Match(text.Replace(',', '.'));
        double live = Equipment.Number(size.Groups["live"].Value) ?? throw Unread(circuit, row, Entry.Mm2, "a size in mm²");

        // The earth may have no size, as when it is the armour or the conduit.
        double earth = Equipment.Number(row[Entry.EarthMm2]) ?? Equipment.Number(size.Groups["earth"].Value) ?? live;
        var cable = new Asset(circuit.File, row.Line);
        cable.Set("mm2", Written(live), row.Line);
        cable.Set("earth_mm2", earth == live ? null : Written(earth), row.Line);
        cable.Set("metres", Number(circuit, row, Entry.Metres), row.Line);
        cable.Set("metal", Text(row, Entry.Metal), row.Line);
        circuit.Set("cable", cable);
    }

    [GeneratedRegex("^(?:supply|mains|origin|dno|grid|netz|hak|сеть|ввод)$", RegexOptions.IgnoreCase)]
    private static partial Regex Supply();

    [GeneratedRegex(@"^(?<rating>[0-9][0-9.,]*) ?(?:m?A\b|м?А\b)?,? ?(?<type>.*)$")]
    private static partial Regex RatedRcd();

    [GeneratedRegex("^L[123]$", RegexOptions.IgnoreCase)]
    private static partial Regex OnePhase();

    [GeneratedRegex(@"^(?:1|single|SPN?|einphasig|однофаз)", RegexOptions.IgnoreCase)]
    private static partial Regex SinglePhase();

    [GeneratedRegex(@"^(?:[34]|three|TPN?|drei|тр[её]х|L ?1.*2.*3|L1 ?- ?L3)", RegexOptions.IgnoreCase)]
    private static partial Regex ThreePhases();

    [GeneratedRegex(@"(?:[0-9] ?[xх×G] ?)?(?<live>[0-9]+(?:\.[0-9]+)?)(?: ?/ ?(?<earth>[0-9]+(?:\.[0-9]+)?))?")]
    private static partial Regex CableSize();
}
