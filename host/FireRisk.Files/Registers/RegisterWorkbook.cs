using ClosedXML.Excel;
using FireRisk.Risk.ShortCircuits;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Registers;

/// <summary>
/// Writes a site as an asset register that <see cref="Register"/> reads back. What a row cannot hold is left blank.
/// </summary>
internal static class RegisterWorkbook
{
    public const string MediaType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    private static readonly (string Heading, Func<Building, Board?, Circuit?, object?> Cell)[] Columns =
    [
        ("Building", (building, _, _) => building.Name),
        ("Address", (building, _, _) => building.Address),
        ("Building reference", (building, _, _) => building.Reference),
        ("Board", (_, board, _) => board?.Name),
        ("Asset reference", (_, board, _) => board?.Reference),
        ("Meter", (_, board, _) => board?.Meter),
        ("Fed from", (_, board, _) => board?.FedBy?.Board),
        ("Via", (_, board, _) => board?.FedBy?.Circuit),
        ("Phase", (_, board, _) => PhaseOf(board)),
        ("Main fuse (A)", (_, board, _) => board is { StatesRating: true } ? board.RatedAmps : null),
        ("Earthing", (_, board, _) => board?.Earthing?.Name),
        ("Board RCD", (_, board, _) =>
            board?.RcdMilliAmps is { } rating ? $"{rating} mA {board.RcdType}".Trim() : Yes(board?.Rcd)),
        ("Way", (_, _, circuit) => circuit?.Way),
        ("Circuit name", (_, _, circuit) => circuit?.Name),
        ("Breaker", (_, _, circuit) => circuit?.Breaker is { Kind: not BreakerKind.OwnCurve } breaker ? breaker.Name : null),
        ("Circuit phases", (_, _, circuit) => circuit?.Phases == 3 ? 3 : null),
        ("RCD", (_, _, circuit) => circuit?.RcdMilliAmps is null ? Yes(circuit?.Rcd) : null),
        ("RCD (mA)", (_, _, circuit) => circuit?.RcdMilliAmps),
        ("RCD type", (_, _, circuit) => circuit?.RcdType),
        ("AFDD", (_, _, circuit) => Yes(circuit?.Afdd)),
        ("Ring", (_, _, circuit) => circuit?.Ring == false ? "No" : Yes(circuit?.Ring)),
        ("Live (mm²)", (_, _, circuit) => PlainCable(circuit)?.Mm2),
        ("CPC (mm²)", (_, _, circuit) => PlainCable(circuit) is { } cable && cable.EarthMm2 != cable.Mm2 ? cable.EarthMm2 : null),
        ("Length (m)", (_, _, circuit) => PlainCable(circuit) is { LengthAssumed: false } cable ? cable.Metres : null),
        ("Metal", (_, _, circuit) => PlainCable(circuit)?.Metal == Metal.Aluminium ? "aluminium" : null),
        ("Circuit meter", (_, _, circuit) => circuit?.Meter),
        ("Notes", (_, _, circuit) => Unlisted(circuit)),
        ("FireRisk building id", (building, _, _) => Id(building.Id)),
        ("FireRisk board id", (_, board, _) => Id(board?.Id)),
        ("FireRisk circuit id", (_, _, circuit) => Id(circuit?.Id)),
    ];

    public static void Write(IEnumerable<Building> buildings, Stream output)
    {
        using var book = new XLWorkbook();
        IXLWorksheet sheet = book.AddWorksheet("Register");
        IEnumerable<object?[]> rows =
            from building in buildings
            from board in building.Boards.DefaultIfEmpty()
            from circuit in (board?.Circuits ?? []).DefaultIfEmpty()
            select Array.ConvertAll(Columns, column => column.Cell(building, board, circuit));

        // Inserted text stays text, whatever it begins with.
        sheet.FirstCell().InsertData(rows.Prepend([.. Columns.Select(column => column.Heading)]));
        sheet.Row(1).Style.Font.Bold = true;
        sheet.SheetView.FreezeRows(1);
        sheet.Columns(1, Columns.Length).Width = 16;
        sheet.RangeUsed()!.SetAutoFilter();

        // The library needs a stream that can seek.
        using var saved = new MemoryStream();
        book.SaveAs(saved);
        saved.WriteTo(output);
    }

    private static string? Yes(bool? fitted) => fitted == true ? "Yes" : null;

    private static long? Id(long? id) => id > 0 ? id : null;

    private static string? PhaseOf(Board? board) => board switch
    {
        { Phases: 3 } => "L1 L2 L3",
        { Phase: { } phase } => $"L{phase}",
        _ => null,
    };

    private static CableSection? PlainCable(Circuit? circuit) =>
        circuit?.Sections is [{ BurnThrough: null, Insulation: null } only] ? only : null;

    private static string? Unlisted(Circuit? circuit) => circuit is { Sections.Count: > 0 } && PlainCable(circuit) is null
        ? string.Join(
            ", then ", circuit.Sections.Select(cable => FormattableString.Invariant($"{cable.Metres} m of {cable.Mm2} mm²")))
        : null;
}
