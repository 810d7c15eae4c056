using FireRisk.Files.Sites.Outlines;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hosting;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Alerts;

/// <summary>A visit that has been recorded, and the alerts about the board's wiring that were unresolved then.</summary>
internal sealed record RecordedVisit(long Id, IReadOnlyList<Alert> AlertsBefore);

/// <summary>
/// Records, corrects and withdraws visits. It closes no alert: a repair is evidence, and the alerts follow from what the hazards
/// make of it. The caller checks that the person may change the board's building.
/// </summary>
internal sealed class VisitDesk(Database database, TimeProvider clock)
{
    public RecordedVisit Record(Visit visit) => database.Write(sql => Record(sql, visit));

    public RecordedVisit Record(Sql sql, Visit visit)
    {
        DateTimeOffset now = clock.GetUtcNow();
        PlaceRow place = Places.Require(sql, visit.PlaceId);
        if (place.Retired is not null || (place.Id != visit.BoardId && place.ParentId != visit.BoardId)
            || place.Kind == PlaceKind.Building)
        {
            throw new RefusalException("Choose one of the board's circuits.");
        }

        List<Alert> alerts = AlertQueries.OfBoards(sql, visit.BoardId).FindAll(alert => AlertKind.IsHazard(alert.Kind));
        long id = VisitLog.Add(sql, visit with { PlaceId = place.Id }, now);
        if (visit.Kind != VisitKind.Inspection)
        {
            ShareRepair(sql, visit with { Id = id }, now);
            sql.Execute(
                """
                UPDATE alerts SET inherited = 0
                WHERE board_id = @BoardId AND place_id = @PlaceId AND kind = @kind AND time <= @Time
                """,
                new { visit.BoardId, visit.PlaceId, visit.Time, kind = AlertKind.ContactGrowth });
        }

        return new RecordedVisit(id, alerts);
    }

    /// <summary>Withdraws the visit, and records another in its place.</summary>
    public RecordedVisit Correct(long id, Visit corrected, string? why) => database.Write(sql =>
    {
        List<long> shared = sql.Query<long>(
            "SELECT board_id FROM visits WHERE @id IN (part_of, id) AND part_of IS NOT NULL", new { id });
        Visit wrong = Withdraw(sql, id, corrected.Who, why, "was corrected");
        shared.AddRange(
            sql.Query<long>("SELECT board_id FROM visits WHERE @PartOf IN (part_of, id)", new { PartOf = wrong.PartOf ?? 0 }));
        RecordedVisit recorded = Record(sql, corrected);

        // The joint that it repaired is not found any more, so the boards that shared it are known only from the first record.
        if (corrected.Kind != VisitKind.Inspection && corrected.PlaceId == corrected.BoardId)
        {
            RepairAt(sql, shared, corrected with { Id = recorded.Id }, clock.GetUtcNow());
        }

        return recorded;
    });

    public void Withdraw(long id, string who, string? why) => database.Write(sql => Withdraw(sql, id, who, why, "was withdrawn"));

    // Every board behind a joint saw it, so each has to learn its baseline again.
    private static void ShareRepair(Sql sql, Visit visit, DateTimeOffset now)
    {
        IEnumerable<Finding> joints = FindingTable.Concerning(sql, visit.BoardId)
            .Where(finding => visit.PlaceId == visit.BoardId && finding.Cause.Kind == AlertKind.ContactGrowth)
            .Where(finding => finding.Cause.PlaceId == finding.Cause.BoardId);

        // With a joint of its own as well as one in the supply, it is its own that was repaired here.
        if (joints.OrderBy(finding => finding.Cause.BoardId != visit.BoardId).FirstOrDefault() is { } joint)
        {
            RepairAt(sql, joint.AlsoOn.Append(joint.Cause.BoardId), visit, now);
        }
    }

    private static void RepairAt(Sql sql, IEnumerable<long> boards, Visit visit, DateTimeOffset now)
    {
        string note = $"A joint that this board shares was repaired. {visit.Note}".TrimEnd();
        note = note[..Math.Min(note.Length, VisitLog.MostNoteLength)];
        List<long> done = sql.Query<long>("SELECT board_id FROM visits WHERE @Id IN (id, part_of)", new { visit.Id });
        foreach (long board in boards.Except(done))
        {
            VisitLog.Add(sql,
                visit with { BoardId = board, PlaceId = board, Kind = VisitKind.Repair, Note = note, PartOf = visit.Id }, now);
        }
    }

    private Visit Withdraw(Sql sql, long id, string who, string? why, string outcome)
    {
        var by = Signature.WithReason(who, clock.GetUtcNow(), why);
        Visit visit = VisitLog.Find(sql, id) ?? throw new RefusalException("There is no such visit.");
        if (visit.WithdrawalId is not null)
        {
            throw new RefusalException("That visit has been withdrawn or corrected already.");
        }

        VisitLog.Withdraw(sql, visit, by, $"The {visit.Kind.ToString().ToLowerInvariant()} that {visit.Who} recorded {outcome}.");
        return visit;
    }
}
