using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hazards.Inspections;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Portfolio;

internal enum DueKind
{
    /// <summary>An alert about the wiring has a deadline.</summary>
    Remedy,

    /// <summary>A repair has closed a defect, or an inspection left a test out.</summary>
    Retest,
    Inspection,
    InsulationTest,
    Calibration,
}

/// <summary>Something that has to be done at a board.</summary>
/// <param name="Due">Null for an inspection of a board that has none on record.</param>
internal sealed record DueItem(DueKind Kind, long BoardId, DateTimeOffset? Due, string What)
{
    public long BuildingId { get; init; }

    public string Building { get; init; } = "";

    public string Board { get; init; } = "";

    public long? AlertId { get; init; }

    /// <summary><see cref="Due"/> stands for a day, and no time of it.</summary>
    public bool IsDay { get; init; }
}

/// <summary>What is due across the estate.</summary>
internal sealed class DueList(Database database, SiteStore sites, AlertQueries alerts)
{
    private const string TestInsulation = "Test the insulation.";

    /// <summary>Soonest first; then the boards that have never been inspected.</summary>
    /// <param name="buildings">Null for all.</param>
    public List<DueItem> Of(IReadOnlyCollection<long>? buildings)
    {
        using Sql sql = database.OpenSnapshot();
        Site site = sites.Read(sql).Site;
        var args = new { buildings = buildings?.ToArray() };
        string visible = $"b.retired IS NULL{(buildings is null ? "" : $" AND {sql.In("b.building_id", "@buildings")}")}";
        Dictionary<long, (long Id, long BuildingId, string Building, string Board)> boards =
            sql.Query<(long, long, string, string)>(
            $"""
            SELECT b.id, b.building_id, {BoardSql.BuildingName("b")}, {BoardSql.Name("b")} FROM places b
            WHERE {visible} AND (b.kind = 2 OR EXISTS (SELECT 1 FROM placements x WHERE x.place_id = b.id AND x.ended IS NULL))
            """,
            args).ToDictionary(board => board.Item1);

        List<DueItem> inspections = [.. Inspections(sql, site, visible, args)];
        IEnumerable<DueItem> never = boards.Keys.Except(inspections.Select(item => item.BoardId))
            .Where(board => site.Find(board) is { Circuit: null })
            .Select(board => new DueItem(DueKind.Inspection, board, null, "No inspection is on record."));
        IReadOnlyList<Alert> open = alerts.List(new AlertFilter { Buildings = buildings }, take: int.MaxValue).Items;
        IEnumerable<DueItem> tests =
            MeterWork(sql, site, visible, args).Concat(OverdueTests(open)).DistinctBy(item => (item.BoardId, item.What));
        IEnumerable<DueItem> all = [.. Remedies(open), .. Retests(sql, site, visible, args), .. inspections, .. tests, .. never];
        return
        [
            .. all.Where(item => boards.ContainsKey(item.BoardId))
                .Select(item => item with
                {
                    BuildingId = boards[item.BoardId].BuildingId,
                    Building = boards[item.BoardId].Building,
                    Board = boards[item.BoardId].Board,
                })
                .OrderBy(item => (item.Due ?? DateTimeOffset.MaxValue, item.Kind, item.BoardId)),
        ];
    }

    private static SiteSettings SettingsOf(Site site, long board) => site.Find(board)?.Settings ?? site.Settings;

    // The same rule as InspectedCircuit.Due, without reading every result.
    private static IEnumerable<DueItem> Inspections(Sql sql, Site site, string visible, object args) => sql
        .Query<StoredInspection>(
            $"""
            SELECT n.board_id, n.place_id, n.time, n.next_due, n.periodic, '' AS results
            FROM inspections n JOIN places b ON b.id = n.board_id JOIN places p ON p.id = n.place_id
            WHERE {visible} AND p.retired IS NULL AND {StoredInspection.Stands}
            """,
            args)
        .GroupBy(one => one.BoardId)
        .Select(board =>
        {
            double days = SettingsOf(site, board.Key).InspectionIntervalDays;
            DateTimeOffset due =
                board.GroupBy(one => one.PlaceId).Select(circuit => circuit.MaxBy(one => (one.Periodic, one.Time))!)
                .Min(one => one.NextDue ?? one.Time.AddDays(days));
            return new DueItem(DueKind.Inspection, board.Key, due, "Inspect and test its circuits.") { IsDay = true };
        });

    private static IEnumerable<DueItem> Retests(Sql sql, Site site, string visible, object args)
    {
        List<long> boards = sql.Query<long>(
            $"""
            SELECT DISTINCT n.board_id FROM inspections n JOIN places b ON b.id = n.board_id
            WHERE {visible} AND (n.results LIKE '%"notTested":["%'
                OR EXISTS (SELECT 1 FROM visits v WHERE v.board_id = n.board_id AND v.kind <> 0))
            """,
            args);
        foreach (InspectedCircuit circuit in boards.SelectMany(board => InspectedCircuit.OfBoard(sql, site, board)))
        {
            StoredInspection latest = circuit.Latest;
            if (circuit.AwaitingRetest is { } repair)
            {
                yield return new DueItem(
                    DueKind.Retest, latest.BoardId, repair.Time, $"{latest.Circuit}: Test it after its repair.");
            }
            else if (circuit.LacksInsulation)
            {
                yield return new DueItem(
                    DueKind.Retest, latest.BoardId, latest.Time, $"{latest.Circuit}: Its insulation was not tested.")
                {
                    IsDay = latest.IsDayOnly,
                };
            }
        }
    }

    private static IEnumerable<DueItem> MeterWork(Sql sql, Site site, string visible, object args)
    {
        Dictionary<string, long> boards = sql.Query<(string, long)>(
            $"""
            SELECT x.meter, x.place_id FROM placements x JOIN places b ON b.id = x.place_id
            WHERE {visible} AND x.ended IS NULL AND x.channel = 'main'
            """,
            args).ToDictionary();
        foreach (MeterRecord meter in sql.Query<MeterRecord>($"SELECT {MeterRecord.Columns} FROM meters WHERE revoked IS NULL"))
        {
            if (!meter.CanSend || !boards.TryGetValue(meter.Id, out long board))
            {
                continue;
            }

            if ((meter.CalibrationDue ?? meter.Calibrated?.AddYears(1)) is { } due)
            {
                yield return new DueItem(DueKind.Calibration, board, due, $"Calibrate the meter {meter.Id}.");
            }

            long? tested = sql.First<long?>(
                $"""
                SELECT MIN(latest) FROM (SELECT MAX(time) AS latest FROM readings
                    WHERE kind = 1 AND {ReadingTable.Stands}
                        AND point_id IN (SELECT t.id FROM {Point.Tables} WHERE t.board_id = @board AND p.retired IS NULL)
                    GROUP BY point_id) tests
                """,
                new { board });
            DateTimeOffset last = tested is { } time ? DateTimeOffset.FromUnixTimeMilliseconds(time) : meter.Added;
            DateTimeOffset next = last.AddDays(SettingsOf(site, board).InsulationTestIntervalDays);
            yield return new DueItem(DueKind.InsulationTest, board, next, TestInsulation);
        }
    }

    private static IEnumerable<DueItem> Remedies(IEnumerable<Alert> open) => open
        .Where(alert => alert.InspectBy is not null && AlertKind.IsHazard(alert.Kind))
        .Select(alert => new DueItem(DueKind.Remedy, alert.BoardId, alert.InspectBy, Sentence(alert))
        {
            AlertId = alert.Id,
            IsDay = alert.TimeIsDay,
        });

    private static IEnumerable<DueItem> OverdueTests(IEnumerable<Alert> open) => open
        .Where(alert => alert.Kind == AlertKind.InsulationTestOverdue)
        .GroupBy(alert => alert.BoardId)
        .Select(board => new DueItem(DueKind.InsulationTest, board.Key, board.Min(alert => alert.Time), TestInsulation));

    private static string Sentence(Alert alert) =>
        alert.Circuit is null or Site.MainCircuit ? alert.Headline : $"{alert.Circuit}: {alert.Headline}";
}
