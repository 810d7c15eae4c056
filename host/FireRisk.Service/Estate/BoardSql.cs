using FireRisk.Protocol;

namespace FireRisk.Service.Estate;

/// <summary>
/// What queries say of a board. A circuit with a meter at its far end is listed as a board of its own, so "board" covers both.
/// </summary>
internal static class BoardSql
{
    /// <summary>Such as "Flat 1", or "Flat 1 / sockets" for a far end.</summary>
    /// <param name="board">The alias of its row in places.</param>
    public static string Name(string board) => $"""
        CASE WHEN {board}.kind = 3 THEN (SELECT name FROM places WHERE id = {board}.parent_id) || ' / ' || {board}.name
            ELSE {board}.name END
        """;

    public static string BuildingName(string place) =>
        $"COALESCE((SELECT name FROM places WHERE id = {place}.building_id), '{Places.UnassignedName}')";

    /// <summary>The id of the meter that is on it now, or null.</summary>
    public static string Meter(string boardId) => $"""
        (SELECT x.meter FROM placements x JOIN meters xm ON xm.id = x.meter WHERE x.place_id = {boardId} AND x.ended IS NULL
            ORDER BY CASE WHEN x.channel = '{Reading.MainCircuit}' THEN 0 ELSE 1 END, x.id LIMIT 1)
        """;

    /// <summary>The id of the board that a meter is on, or was on last.</summary>
    public static string OfMeter(string meter) =>
        $"(SELECT place_id FROM placements WHERE meter = {meter} AND channel = '{Reading.MainCircuit}' ORDER BY id DESC LIMIT 1)";

    /// <summary>What readings and programs call the circuit of a row that has a place_id and a board_id.</summary>
    public static string CircuitName(string row) => $"""
        CASE WHEN {row}.place_id = {row}.board_id THEN '{Reading.MainCircuit}'
            ELSE (SELECT name FROM places WHERE id = {row}.place_id) END
        """;
}
