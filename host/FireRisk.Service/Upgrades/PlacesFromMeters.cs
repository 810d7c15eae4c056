using System.Text.Json;
using FireRisk.Files.Sites.Outlines;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Upgrades;

/// <summary>
/// Release 0.1.0 kept history under meters' ids and circuits' names, and the site as text. This gives all of it to places. The
/// estimates are then made again from the readings, and the alerts keep their ids and their records.
/// </summary>
internal sealed class PlacesFromMeters : IDataMigration
{
    public string Name => "071-places-from-meters";

    public void Run(Sql sql)
    {
        // 070 has given boots and imports the ids that they had.
        sql.ContinueIds();
        var now = DateTimeOffset.FromUnixTimeMilliseconds(sql.First<long?>("SELECT MAX(added) FROM meters") ?? 0);
        DescribeSite(sql);
        Dictionary<string, long> boards = PlaceMeters(sql, now);
        Dictionary<(string Meter, string Circuit), (long Board, long Place)> spots = MakePoints(sql, boards, now);
        foreach (((string meter, string circuit), (long board, long place)) in spots)
        {
            sql.Execute(
                "UPDATE visits SET board_id = @board, place_id = @place WHERE meter = @meter AND circuit = @circuit",
                new { board, place, meter, circuit });
        }

        new AlertsToPlaces(sql, boards, spots).Run();
        NameBuildingsById(sql, "users", now);
        NameBuildingsById(sql, "notification_rules", now);
        ListBoards(sql, now);
        sql.ContinueIds();
    }

    private static void DescribeSite(Sql sql)
    {
        (long version, string? yaml) = sql.First<(long, string?)>("SELECT id, yaml FROM site_versions ORDER BY id DESC LIMIT 1");
        if (yaml is null)
        {
            return;
        }

        var tables = new SiteTables(sql);
        new OutlineOverlay(tables.Outline, OutlineReader.Parse(yaml, "the site description"), new SiteImportOptions()).Lay();
        tables.Save();
        tables.SaveSite();
        sql.Execute("UPDATE site SET version = @version", new { version });
        foreach (PlaceOutline place in tables.Outline.All().Where(place => place.Meter is not null))
        {
            Placements.Begin(sql, new Placement { Meter = place.Meter!, PlaceId = place.Id });
        }
    }

    private static Dictionary<string, long> PlaceMeters(Sql sql, DateTimeOffset now)
    {
        List<string> meters = sql.Query<string>("SELECT id FROM meters ORDER BY id");
        meters.ForEach(meter => Placements.Shelter(sql, meter, now));
        sql.Execute(
            """
            UPDATE places SET commissioned_amps =
                (SELECT m.rated_amps FROM placements x JOIN meters m ON m.id = x.meter WHERE x.place_id = places.id);
            INSERT INTO import_boards (import_id, board_id)
            SELECT b.import_id, x.place_id FROM boots b JOIN placements x ON x.meter = b.meter WHERE b.import_id <> 0
            """);
        return sql.Query<(string, long)>("SELECT meter, place_id FROM placements").ToDictionary();
    }

    // A point takes its circuit's id, so that the readings need not be rewritten.
    private static Dictionary<(string, string), (long, long)> MakePoints(
        Sql sql, Dictionary<string, long> boards, DateTimeOffset now)
    {
        var finder = new PointFinder(sql);
        Dictionary<(string, string), (long, long)> spots = [];
        Dictionary<(long, long), long> points = [];
        foreach ((long id, string meter, string name) in sql.Query<(long, string, string)>(
            "SELECT id, meter, name FROM circuits ORDER BY id"))
        {
            (long board, long place) = finder.PlaceOf(boards[meter], name, now)!.Value;
            spots[(meter, name)] = (board, place);
            PointMeters.Note(sql, [(id, meter)]);
            if (points.TryAdd((board, place), id))
            {
                sql.Execute(
                    "INSERT INTO points (id, place_id, board_id, phase, replaying) VALUES (@id, @place, @board, 0, 1)",
                    new { id, place, board });
            }
            else
            {
                Histories.Pour(sql, id, points[(board, place)]);
            }
        }

        sql.Execute("DELETE FROM pending_changes");
        PendingPoints.Append(sql, [.. points.Values.Select(point => (point, PendingPoints.Everything))], now);
        return spots;
    }

    // Names matched letter for letter. One that the site no longer has becomes a retired building, so that no limit widens.
    private static void NameBuildingsById(Sql sql, string table, DateTimeOffset now)
    {
        Dictionary<string, long> known = Places.BuildingNames(sql).DistinctBy(building => building.Value)
            .ToDictionary(building => building.Value, building => building.Key);
        foreach ((long id, string names) in sql.Query<(long, string)>(
            $"SELECT id, buildings FROM {table} WHERE buildings IS NOT NULL"))
        {
            string buildings = JsonSerializer.Serialize(JsonSerializer.Deserialize<string[]>(names)!.Select(IdOf).Order());
            sql.Execute($"UPDATE {table} SET buildings = @buildings WHERE id = @id", new { id, buildings });
        }

        long IdOf(string name)
        {
            if (!known.TryGetValue(name, out long id))
            {
                known[name] = id = Places.AddUndescribed(sql, PlaceKind.Building, null, name, retired: now).Id;
            }

            return id;
        }
    }

    // Until a board has been estimated again, its line keeps a danger, and claims no health.
    private static void ListBoards(Sql sql, DateTimeOffset now)
    {
        sql.Execute(
            """
            INSERT INTO board_states (board_id, building_id, search, has_meter, condition, turn, urgency, headline, not_watched,
                watts, inspect_by, open_alerts)
            SELECT p.id, p.building_id, b.search, 1, CASE WHEN b.condition = @healthy THEN @stale ELSE b.condition END,
                COALESCE(b.inspect_by, @never), b.urgency, CASE WHEN b.condition = @healthy THEN @waiting ELSE b.headline END, '',
                b.watts, b.inspect_by, b.open_alerts
            FROM boards b JOIN placements x ON x.meter = b.meter JOIN places p ON p.id = x.place_id;
            INSERT INTO board_counts (building_id, condition, has_meter, boards)
            SELECT building_id, condition, 1, COUNT(*) FROM board_states GROUP BY building_id, condition
            """,
            new
            {
                healthy = Condition.Healthy,
                stale = Condition.Stale,
                never = long.MaxValue,
                waiting = PortfolioQueries.BehindHeadline,
            });
        Reviews.Want(sql, sql.Query<long>("SELECT id FROM places WHERE kind = 2"), now);
    }
}
