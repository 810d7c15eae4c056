using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Notifications.Deliveries;

/// <summary>Deliveries as people see and handle them: an admin all, and anybody else the mail to themselves.</summary>
internal sealed class DeliveryLog(Database database, TimeProvider clock)
{
    /// <summary>Latest first.</summary>
    public Listing<Delivery> List(Visitor visitor, bool failing = false, int skip = 0, int take = 50) => database.Read(sql =>
    {
        string from = $"FROM deliveries {Sql.Where(Of(visitor), failing ? Delivery.IsFailing : null)}";
        var args = new { visitor.UserId, skip, take };
        return new Listing<Delivery>(
            sql.Query<Delivery>($"SELECT * {from} ORDER BY id DESC LIMIT @take OFFSET @skip", args),
            sql.First<int>($"SELECT COUNT(*) {from}", args));
    });

    /// <summary>For each recipient of an alert, their latest delivery that has not been withdrawn.</summary>
    public IReadOnlyList<Delivery> About(long alert) => database.Read(sql => sql.Query<Delivery>(
            """
            SELECT d.* FROM delivery_alerts x JOIN deliveries d ON d.id = x.delivery_id
            WHERE x.alert_id = @alert AND d.state <> @withdrawn ORDER BY d.id DESC
            """,
            new { alert, withdrawn = DeliveryState.Withdrawn })
        .DistinctBy(delivery => (delivery.Channel, delivery.Recipient)).ToList());

    /// <summary>The rule's latest delivery that has failed and is still unsent, or else its latest that was sent.</summary>
    public Delivery? Latest(long rule) => database.Read(sql =>
    {
        Delivery? Last(string condition) => sql.First<Delivery>(
            $"SELECT * FROM deliveries WHERE rule_id = @rule AND {condition} ORDER BY id DESC LIMIT 1",
            new { rule, sent = DeliveryState.Sent });
        return Last(Delivery.IsFailing) ?? Last("state = @sent");
    });

    /// <summary>One that had been given up gets one more attempt.</summary>
    public void RetryFailing(Visitor visitor) => ChangeFailing(visitor, DeliveryState.Waiting);

    public void DiscardFailing(Visitor visitor) => ChangeFailing(visitor, DeliveryState.Withdrawn);

    private static string? Of(Visitor visitor) =>
        visitor.Role == Role.Admin ? null : "channel = 1 AND user_id = @UserId";

    private void ChangeFailing(Visitor visitor, DeliveryState state) => database.Write(sql => sql.Execute(
        $"UPDATE deliveries SET state = @state, due = @now {Sql.Where(Of(visitor), Delivery.IsFailing)}",
        new { visitor.UserId, state, now = clock.GetUtcNow() }));
}
