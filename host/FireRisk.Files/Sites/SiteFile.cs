using FireRisk.Files.Text;
using FireRisk.Files.Yaml;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Sites;

/// <summary>Reads a site description. docs/site.md is its reference.</summary>
internal static class SiteFile
{
    public const int Version = 1;

    public static Site Read(string path, string? encoding = null, Action<string>? note = null) =>
        Parse(TextFile.Read(path, encoding, note), path, Path.GetDirectoryName(path));

    /// <param name="name">What messages call the text.</param>
    /// <param name="folder">Where the fuzzy models that it names are. Without one, the text can make no file be opened.</param>
    public static Site Parse(string text, string name, string? folder = null) => Read(YamlDocument.Parse(text, name), folder);

    public static Site Read(YamlValue root, string? folder = null)
    {
        // Before the keys are checked: a newer file has keys that this version does not know.
        if (root.Entries().FirstOrDefault(entry => Names.Same(entry.Key, "version")) is { } version
            && version.Whole(1, int.MaxValue) > Version)
        {
            throw version.Refuse(
                $"this is version {version.Scalar} of the site format, and this FireRisk reads {Version}. Upgrade it.");
        }

        YamlFields site = root.Fields("version", "time_zone", "settings", "buildings");
        SiteSettings settings = SettingsReader.Read(site["settings"], new SiteSettings());
        var scope = new SiteScope(new UniqueNames("building"), new UniqueNames("meter"), new ProtectionReader(folder));
        return new Site(
            site["time_zone"] is { } zone ? TimeZone(zone) : TimeZoneInfo.Utc,
            settings,
            [.. site.Required("buildings").Items().Select(item => BuildingReader.Read(item, settings, scope))]);
    }

    private static TimeZoneInfo TimeZone(YamlValue zone) =>
        TimeZoneInfo.TryFindSystemTimeZoneById(zone.Text(), out TimeZoneInfo? found)
            ? found
            : throw zone.Expected("a time zone that this computer knows, such as Europe/Berlin");
}
