using System.Net;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Web.Access;

/// <summary>One-time links at which a person chooses a password, so there is no default and nobody knows another's.</summary>
internal sealed class PasswordLinks(Database database, TimeProvider clock)
{
    public const int ValidDays = 3;

    private const string Spent = "This link has been used, or has expired.";

    public bool NeedsFirstAdmin => database.Read(LacksAdmin);

    /// <summary>A link's whole address, on a host that listens at <paramref name="http"/>.</summary>
    public static string Address(string http, string path)
    {
        string[] everywhere = ["://0.0.0.0", "://[::]", "://*", "://+"];
        return everywhere.Aggregate(http, (address, any) => address.Replace(any, $"://{Dns.GetHostName()}")).TrimEnd('/') + path;
    }

    /// <returns>The link's path, or null once there is an admin who can log in.</returns>
    public string? ForFirstAdmin() => NeedsFirstAdmin ? database.Write(sql => Issue(sql, "/setup", null)) : null;

    /// <summary>Replaces the user's earlier link. Their password works until the link is used.</summary>
    /// <returns>The link's path.</returns>
    public string For(long user) => database.Write(sql => Issue(sql, "/set-password", UserStore.Require(sql, user).Id));

    public bool MakesFirstAdmin(string? code) => database.Read(sql => MakesFirstAdmin(sql, code));

    public User? UserOf(string? code) => database.Read(sql => UserOf(sql, code));

    /// <returns>The secret of the admin's first session.</returns>
    public string CreateFirstAdmin(string? code, string? name, string? email, string? password)
    {
        UserDetails admin = new UserDetails(name, email, Role.Admin).Checked();
        string hash = Passwords.HashOfNew(password, email);
        DateTimeOffset now = clock.GetUtcNow();
        return database.Write(sql => MakesFirstAdmin(sql, code)
            ? Passwords.Set(sql, UserStore.Add(sql, admin, now).Id, hash, now)
            : throw new RefusalException(Spent));
    }

    /// <returns>The secret of a new session.</returns>
    public string SetPassword(string? code, string? password)
    {
        string hash = Passwords.HashOfNew(password, UserOf(code)?.Email);
        return database.Write(sql =>
            Passwords.Set(sql, UserOf(sql, code)?.Id ?? throw new RefusalException(Spent), hash, clock.GetUtcNow()));
    }

    private static bool LacksAdmin(Sql sql) => !UserStore.All(sql).Any(user => user.CanAdminister);

    private bool MakesFirstAdmin(Sql sql, string? code) => Owners(sql, code) is [null] && LacksAdmin(sql);

    private User? UserOf(Sql sql, string? code) => Owners(sql, code) is [long user] ? UserStore.Find(sql, user) : null;

    private List<long?> Owners(Sql sql, string? code) => sql.Query<long?>(
        "SELECT user_id FROM password_links WHERE secret_hash = @hash AND expires > @now",
        new { hash = Secret.Hash(code), now = clock.GetUtcNow() });

    private string Issue(Sql sql, string page, long? user)
    {
        string code = Secret.Generate();
        DateTimeOffset now = clock.GetUtcNow();
        sql.Execute(
            """
            DELETE FROM password_links WHERE user_id = @user OR expires <= @now;
            INSERT INTO password_links (secret_hash, user_id, expires) VALUES (@hash, @user, @expires)
            """,
            new { hash = Secret.Hash(code), user, now, expires = now.AddDays(ValidDays) });
        return $"{page}?code={code}";
    }
}
