using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Web.Access;

internal sealed class ApiTokens(Database database, TimeProvider clock)
{
    public const int MostPerUser = 50;
    public const int MostDays = 3650;

    /// <summary>Lets a person or a scanner tell what a stray token is. The digit is its format's version.</summary>
    private const string Prefix = "firerisk1_";

    private static readonly TimeSpan UseResolution = TimeSpan.FromHours(1);

    public IReadOnlyList<ApiToken> Of(long user) => database.Read(sql => Of(sql, user));

    /// <param name="days">Null for a token that lasts until it is revoked.</param>
    /// <returns>The token itself, which is not stored.</returns>
    public string Create(long user, string? name, bool mayChange = false, int? days = null, bool mayRecord = false) =>
        database.Write(sql =>
    {
        name = Label.Checked(name, "token's name");
        List<ApiToken> existing = Of(sql, user);
        string? wrong = UserStore.Require(sql, user).Role < Role.Manager && (mayChange || mayRecord)
            ? "A viewer's token can only read."
            : days is < 1 or > MostDays ? $"A token lasts from 1 to {MostDays} days, or until it is revoked."
            : existing.Exists(token => token.Name == name) ? $"There is already a token called {name}."
            : existing.Count >= MostPerUser ? $"A user may have {MostPerUser} tokens. Revoke one first."
            : null;
        if (wrong is not null)
        {
            throw new RefusalException(wrong);
        }

        string secret = Prefix + Secret.Generate();
        DateTimeOffset now = clock.GetUtcNow();
        DateTimeOffset? expires = days is null ? null : now.AddDays(days.Value);
        sql.Execute(
            """
            INSERT INTO api_tokens (user_id, name, secret_hash, may_change, may_record, created, expires)
            VALUES (@user, @name, @hash, @change, @record, @now, @expires)
            """,
            new { user, name, hash = Secret.Hash(secret), change = mayChange ? 1 : 0, record = mayRecord ? 1 : 0, now, expires });
        return secret;
    });

    /// <returns>False if the user has no such token.</returns>
    public bool Revoke(long user, long id) =>
        database.Write(sql => sql.Execute("DELETE FROM api_tokens WHERE id = @id AND user_id = @user", new { id, user })) > 0;

    /// <returns>Null for a token that is unknown, revoked or expired.</returns>
    public (User User, ApiToken Token)? Use(string? secret)
    {
        DateTimeOffset now = clock.GetUtcNow();
        ApiToken? token = database.Read(sql =>
            sql.First<ApiToken>("SELECT * FROM api_tokens WHERE secret_hash = @hash", new { hash = Secret.Hash(secret) }));
        if (token is null || token.Expires <= now || database.Read(sql => UserStore.Find(sql, token.UserId)) is not { } user)
        {
            return null;
        }

        if (token.LastUsed is null || now - token.LastUsed >= UseResolution)
        {
            NoteUse(token, now);
        }

        return (user, token);
    }

    private static List<ApiToken> Of(Sql sql, long user) =>
        sql.Query<ApiToken>("SELECT * FROM api_tokens WHERE user_id = @user ORDER BY id", new { user });

    private void NoteUse(ApiToken token, DateTimeOffset now)
    {
        try
        {
            database.Write(sql => sql.Execute("UPDATE api_tokens SET last_used = @now WHERE id = @Id", new { token.Id, now }));
        }
        catch (Exception failure) when (Database.IsOutage(failure))
        {
            // A full disk is just when alerts and metrics must still be readable.
        }
    }
}
