using FireRisk.Files.Devices;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence.Samples;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Editing;

/// <param name="Source">The start of its topics on the broker that is listened to; null if it logs in itself.</param>
internal sealed record DeviceChoice(Make Make, string? Source = null, string? Mapping = null);

/// <summary>Adds other makers' meters, and says how their messages are to be read.</summary>
internal sealed class DeviceSetup(Database database, MeterFitting fitting)
{
    private const int LongestSource = 200;

    // Other makes' topics start with these, so a meter of such a name could not have topics of its own.
    private static readonly string[] TakenPrefixes =
        ["firerisk", "shellies", "tele", "stat", "cmnd", "zigbee2mqtt", "homeassistant"];

    public MeterLogin Add(Visitor visitor, string meter, BoardAddress address, DeviceChoice choice) => database.Write(sql =>
    {
        if (choice.Source is null && TakenPrefixes.Contains(meter))
        {
            throw new RefusalException($"Other devices' topics start with {meter}. Choose another id.");
        }

        if (choice.Source is { } source)
        {
            // That broker may carry any building's devices.
            visitor.RequireAll();
            Release(sql, source);
        }

        MeterLogin login = fitting.Add(sql, visitor, meter, address);
        sql.Execute(
            "INSERT INTO devices (meter, make, source) VALUES (@meter, @make, @Source)",
            new { meter, make = (long)choice.Make, choice.Source });
        Map(sql, meter, choice.Mapping);
        return login;
    });

    /// <param name="mapping">Blank to go by the names in its messages again.</param>
    public void Map(Visitor visitor, string meter, string? mapping) => database.Write(sql =>
    {
        visitor.RequireChange(
            Places.Require(sql, Placements.BoardOf(sql, MeterRegistry.Require(sql, meter).Id)!.Value).BuildingId);
        sql.Execute("INSERT INTO devices (meter) VALUES (@meter) ON CONFLICT DO NOTHING", new { meter });
        Map(sql, meter, mapping);
    });

    private static void Map(Sql sql, string meter, string? text)
    {
        string? mapping = JsonMapping.Parse(text) is null ? null : text!.Replace('\0', ' ').Trim();
        sql.Execute(
            "UPDATE devices SET mapping = @mapping, revision = 1 + (SELECT MAX(revision) FROM devices) WHERE meter = @meter",
            new { meter, mapping });
    }

    // A retired meter's device may be placed again, under a new id.
    private static void Release(Sql sql, string source)
    {
        if (source.Length > LongestSource || source.AsSpan().ContainsAny("#+\0"))
        {
            throw new RefusalException("Give the start of its topics, with no # or +, such as modbus/meter-1.");
        }

        sql.Execute(
            """
            UPDATE devices SET source = NULL
            WHERE source = @source AND meter IN (SELECT id FROM meters WHERE revoked IS NOT NULL)
            """,
            new { source });
        if (DeviceRecord.Where(sql, "source = @source", new { source }) is [{ } placed])
        {
            throw new RefusalException($"That device has been placed already, as the meter {placed.Meter}.");
        }
    }
}
