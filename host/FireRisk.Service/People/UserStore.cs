using System.Text.Json;
using FireRisk.Service.Hosting;
using FireRisk.Service.Storage;

namespace FireRisk.Service.People;

/// <summary>The users. Nothing is cached, so a change holds at once on every host.</summary>
internal sealed class UserStore(Database database, TimeProvider clock)
{
    public IReadOnlyList<User> All() => database.Read(All);

    public User? Find(long id) => database.Read(sql => Find(sql, id));

    // PostgreSQL takes no NUL, and no stored address has a control character.
    public User? FindByEmail(string? email) => database.Read(sql =>
        Where(sql, "email = @email", new { email = UserDetails.Canonical(email).Replace('\0', '\a') }).FirstOrDefault());

    /// <summary>The new user has no password, and so cannot log in yet.</summary>
    public User Add(UserDetails details) => database.Write(sql => Add(sql, details, clock.GetUtcNow()));

    /// <summary>A new role ends the user's sessions.</summary>
    public User Change(long id, UserDetails details) => database.Write(sql =>
    {
        User before = Require(sql, id);
        UserDetails after = Unique(sql, details.Checked(), id);
        if (after.Role != before.Role)
        {
            KeepAnAdmin(sql, before);
            Sessions.EndAll(sql, id);
        }

        sql.Execute(
            "UPDATE users SET name = @Name, email = @Email, role = @Role, buildings = @buildings WHERE id = @id",
            new { id, after.Name, after.Email, after.Role, buildings = Stored(after.Buildings) });
        return Require(sql, id);
    });

    /// <summary>Rows that refer to the user go too, by ON DELETE CASCADE. The record of what they did stays.</summary>
    public static void Remove(Sql sql, long id)
    {
        KeepAnAdmin(sql, Require(sql, id));
        sql.Execute("DELETE FROM users WHERE id = @id", new { id });
    }

    public static IReadOnlyList<User> All(Sql sql) =>
        [.. Where(sql, "TRUE", null).OrderBy(user => user.Name, StringComparer.OrdinalIgnoreCase)];

    public static User? Find(Sql sql, long id) => Where(sql, "id = @id", new { id }).FirstOrDefault();

    public static User Require(Sql sql, long id) => Find(sql, id) ?? throw new RefusalException("That user has been removed.");

    public static User Add(Sql sql, UserDetails details, DateTimeOffset now)
    {
        UserDetails user = Unique(sql, details.Checked(), null);
        return Require(sql, sql.First<long>(
            """
            INSERT INTO users (name, email, role, buildings, added) VALUES (@Name, @Email, @Role, @buildings, @now)
            RETURNING id
            """,
            new { user.Name, user.Email, user.Role, buildings = Stored(user.Buildings), now }));
    }

    private static UserDetails Unique(Sql sql, UserDetails details, long? own)
    {
        List<User> others = [.. All(sql).Where(user => user.Id != own)];
        return others.Exists(user => user.Email == details.Email)
            ? throw new RefusalException($"There is already a user with the address {details.Email}.")
            : others.Exists(user => user.Name.Equals(details.Name, StringComparison.OrdinalIgnoreCase))
            ? throw new RefusalException($"There is already a user called {details.Name}.")
            : details;
    }

    private static void KeepAnAdmin(Sql sql, User leaving)
    {
        if (leaving.CanAdminister && All(sql).Count(user => user.CanAdminister) == 1)
        {
            throw new RefusalException($"{leaving.Name} is the only admin who can log in. Make another admin first.");
        }
    }

    private static string? Stored(IReadOnlyCollection<long>? buildings) =>
        buildings is null ? null : JsonSerializer.Serialize(buildings);

    private static IEnumerable<User> Where(Sql sql, string condition, object? args) =>
        sql.Query<(long Id, string Name, string Email, Role Role, string? Buildings, string? Hash)>(
            $"SELECT id, name, email, role, buildings, password_hash FROM users WHERE {condition}", args)
        .Select(row => new User(
            row.Id,
            row.Name,
            row.Email,
            row.Role,
            row.Buildings is null ? null : JsonSerializer.Deserialize<HashSet<long>>(row.Buildings),
            row.Hash is not null));
}
