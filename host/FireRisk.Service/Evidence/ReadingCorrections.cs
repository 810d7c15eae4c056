using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using FireRisk.Service.Words;

namespace FireRisk.Service.Evidence;

/// <summary>Takes one result back, or puts it back. Estimates and alerts follow.</summary>
internal sealed class ReadingCorrections(Database database, SiteStore sites, TimeProvider clock)
{
    public void Withdraw(Visitor visitor, ReadingKey key, string? why) => database.Write(sql =>
    {
        var by = Signature.WithReason(visitor.Name, clock.GetUtcNow(), why);
        (StoredReading reading, Point point) = Require(sql, visitor, key);
        if (reading.WithdrawalId is not null)
        {
            throw new RefusalException("That result has been withdrawn already.");
        }

        Mark(sql, reading, point, Withdrawal.Record(sql, by), by, "was withdrawn");
    });

    public void Reinstate(Visitor visitor, ReadingKey key) => database.Write(sql =>
    {
        (StoredReading reading, Point point) = Require(sql, visitor, key);
        if (Withdrawal.Find(sql, reading.WithdrawalId) is not { ImportId: null })
        {
            throw new RefusalException(
                "That result has not been withdrawn by itself. If its import was undone, import it again.");
        }

        Mark(sql, reading, point, null, new Signature(visitor.Name, clock.GetUtcNow()), "counts again");
    });

    private static (StoredReading, Point) Require(Sql sql, Visitor visitor, ReadingKey key)
    {
        StoredReading reading = ReadingTable.Find(sql, key) ?? throw new RefusalException("There is no such result.");
        Point point = Point.Where(sql, "t.id = @PointId", new { reading.PointId })[0];
        visitor.RequireChange(Places.Require(sql, point.BoardId).BuildingId);
        return (reading, point);
    }

    private void Mark(Sql sql, StoredReading reading, Point point, long? withdrawal, Signature by, string outcome)
    {
        sql.Execute(
            "UPDATE readings SET withdrawal_id = @withdrawal WHERE boot_id = @BootId AND seq = @Seq",
            new { withdrawal, reading.BootId, reading.Reading.Seq });
        var time = new LocalTime(sites.Read(sql).Site.TimeZone, by.Time);
        string day = time.Date(reading.Time, Source.FillIn(sql, [reading])[0].IsDayOnly);
        string what = $"The {ReadingJson.NameOf(reading.Reading.Kind)} result of {day} {outcome}.";
        PlaceEvent.Log(sql, point.PlaceId, by, what);
        PendingPoints.Restart(sql, [(point.Id, reading.Reading.TimeMs - 1)], by.Time, by.Saying(what));
    }
}
