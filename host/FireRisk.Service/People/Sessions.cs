using FireRisk.Service.Storage;

namespace FireRisk.Service.People;

/// <summary>Who is logged in. A cookie only names a session, so deleting its row ends it at once, on every host.</summary>
internal sealed class Sessions(Database database, TimeProvider clock)
{
    public static readonly TimeSpan Lifetime = TimeSpan.FromDays(30);

    /// <returns>The secret for the cookie.</returns>
    public static string Start(Sql sql, long user, DateTimeOffset now)
    {
        string secret = Secret.Generate();
        sql.Execute(
            """
            DELETE FROM sessions WHERE expires <= @now;
            INSERT INTO sessions (secret_hash, user_id, expires) VALUES (@hash, @user, @expires)
            """,
            new { hash = Secret.Hash(secret), user, now, expires = now + Lifetime });
        return secret;
    }

    public static void EndAll(Sql sql, long user) => sql.Execute("DELETE FROM sessions WHERE user_id = @user", new { user });

    public User? Find(string? secret) => secret is null ? null : database.Read(sql =>
        sql.First<long?>(
            "SELECT user_id FROM sessions WHERE secret_hash = @hash AND expires > @now",
            new { hash = Secret.Hash(secret), now = clock.GetUtcNow() }) is { } user
            ? UserStore.Find(sql, user)
            : null);

    public void End(string? secret) =>
        database.Write(sql => sql.Execute("DELETE FROM sessions WHERE secret_hash = @hash", new { hash = Secret.Hash(secret) }));
}
