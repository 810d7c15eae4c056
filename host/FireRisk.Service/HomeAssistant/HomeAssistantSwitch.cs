using FireRisk.Service.Broker;
using FireRisk.Service.Estate;
using FireRisk.Service.Storage;

namespace FireRisk.Service.HomeAssistant;

/// <summary>Whether boards are published for Home Assistant, and its login to the embedded broker.</summary>
internal sealed class HomeAssistantSwitch(Database database) : IBrokerGuest
{
    /// <summary>The same on either broker.</summary>
    public const string User = MosquittoFiles.HomeAssistantUser;

    /// <summary>Null if it has never been on, so that there is nothing to take back either.</summary>
    public bool? IsOn =>
        database.Read(sql => sql.First<long?>("SELECT enabled FROM home_assistant")) is { } enabled ? enabled != 0 : null;

    /// <returns>A new password, of which only the hash is kept.</returns>
    public string TurnOn()
    {
        string password = MeterPassword.Generate();
        database.Write(sql => sql.Execute(
            """
            INSERT INTO home_assistant (id, enabled, password_hash) VALUES (1, 1, @hash)
            ON CONFLICT (id) DO UPDATE SET enabled = 1, password_hash = @hash
            """,
            new { hash = MeterPassword.Hash(password) }));
        return password;
    }

    public void TurnOff() => database.Write(sql => sql.Execute("UPDATE home_assistant SET enabled = 0, password_hash = NULL"));

    public bool Admits(string user, string password) => user == User
        && database.Read(sql => sql.First<string>("SELECT password_hash FROM home_assistant")) is { } hash
        && MeterPassword.Matches(password, hash);
}
