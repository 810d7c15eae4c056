using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Portfolio;

/// <summary>A meter, and the board that it is on or was on last.</summary>
internal sealed record ListedMeter(MeterRecord Meter, BoardSummary Board, bool IsOnIt)
{
    /// <summary>That of its board, for as long as it is on it.</summary>
    public Condition Condition => IsOnIt ? Board.Condition : Condition.Silent;

    public string Headline => IsOnIt ? Board.Headline : "The meter has been taken off its board.";
}

internal sealed class MeterQueries(Database database, PortfolioQueries portfolio)
{
    private static readonly string From = $"""
        FROM meters m
        JOIN placements x ON x.id = (SELECT MAX(id) FROM placements WHERE meter = m.id AND channel = '{Reading.MainCircuit}')
        JOIN places p ON p.id = x.place_id LEFT JOIN board_states s ON s.board_id = p.id
        """;

    public ListedMeter? Find(string meter) =>
        Topics.IsMeterId(meter) ? database.Read(sql => Where(sql, "WHERE m.id = @meter", new { meter })).FirstOrDefault() : null;

    /// <summary>In the order of their ids, from the one after <paramref name="after"/>.</summary>
    public List<ListedMeter> ById(IReadOnlyCollection<long>? buildings, string after, int take) => database.Read(sql => Where(
        sql,
        $"{Sql.Where("m.id > @after", InBuildings(sql, buildings))} ORDER BY m.id LIMIT @take",
        new { after, take, buildings = buildings?.ToArray() }));

    /// <summary>Those whose boards are worst first, and those that are on none last.</summary>
    public Listing<ListedMeter> WorstFirst(
        IReadOnlyCollection<long>? buildings = null, string? search = null, int skip = 0, int take = 50) =>
        database.Read(sql =>
        {
            string[] words = BoardTable.Searchable(search ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);
            List<(string Id, string? Search)> all = sql.Query<(string, string?)>(
                $"""
                SELECT m.id, s.search {From} {Sql.Where(InBuildings(sql, buildings))}
                ORDER BY CASE WHEN x.ended IS NULL THEN COALESCE(s.condition, 0) ELSE -1 END DESC, s.turn, s.urgency DESC, m.id
                """,
                new { buildings = buildings?.ToArray() });
            all.RemoveAll(
                meter => !words.All(word => $"{meter.Id} {meter.Search}".Contains(word, StringComparison.OrdinalIgnoreCase)));
            string[] ids = [.. all.Skip(skip).Take(take).Select(meter => meter.Id)];
            Dictionary<string, ListedMeter> page =
                ids.Chunk(500).SelectMany(some => Where(sql, $"WHERE {sql.In("m.id", "@some")}", new { some }))
                .ToDictionary(listed => listed.Meter.Id);
            return new Listing<ListedMeter>([.. ids.Select(id => page[id])], all.Count);
        });

    private static string? InBuildings(Sql sql, IReadOnlyCollection<long>? buildings) =>
        buildings is null ? null : sql.In("p.building_id", "@buildings");

    private List<ListedMeter> Where(Sql sql, string rest, object args)
    {
        List<(string Id, long Board, long? Ended)> placed = sql.Query<(string, long, long?)>(
            $"SELECT m.id, x.place_id, x.ended {From} {rest}", args);
        Dictionary<string, MeterRecord> meters = sql.Query<MeterRecord>(
                $"SELECT {MeterRecord.Columns} FROM meters WHERE {sql.In("id", "@ids")}",
                new { ids = placed.Select(one => one.Id).ToArray() })
            .ToDictionary(meter => meter.Id);
        Dictionary<long, BoardSummary> boards = portfolio.Each([.. placed.Select(one => one.Board)]).ToDictionary(
            board => board.Id);
        return placed.ConvertAll(one => new ListedMeter(meters[one.Id], boards[one.Board], IsOnIt: one.Ended is null));
    }
}
