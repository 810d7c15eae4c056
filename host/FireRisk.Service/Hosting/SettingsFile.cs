using System.Text;
using System.Text.Json;
using FireRisk.Files;
using FireRisk.Files.Text;

namespace FireRisk.Service.Hosting;

/// <summary>Reads settings from firerisk.json, then from FIRERISK_* variables, then from flags. The later source wins.</summary>
internal static class SettingsFile
{
    public const string Name = "firerisk.json";
    private const string VariablePrefix = "FIRERISK_";

    /// <param name="flags">Values from the command line, by setting name; null where a flag was not given.</param>
    /// <param name="file">The file to read instead of the one in the data folder.</param>
    public static ServiceSettings Load(IReadOnlyDictionary<string, string?> flags, string? file = null)
    {
        IConfiguration overrides = new ConfigurationBuilder()
            .AddEnvironmentVariables(VariablePrefix)
            .AddInMemoryCollection(flags.Where(flag => flag.Value is not null))
            .Build();
        string path = file ?? Path.Combine(overrides[nameof(ServiceSettings.Data)] ?? ServiceSettings.DefaultData, Name);
        IConfiguration fromFile = file is not null || File.Exists(path) ? Read(path) : new ConfigurationBuilder().Build();
        IConfiguration merged = new ConfigurationBuilder().AddConfiguration(fromFile).AddConfiguration(overrides).Build();

        if (fromFile.GetChildren().FirstOrDefault(child => IsOwn(child.Key) && child.GetChildren().Any()) is { } nested)
        {
            throw new InputException(path, null, $"the setting \"{nested.Key}\" takes a single value.");
        }

        IConfiguration own = new ConfigurationBuilder()
            .AddInMemoryCollection(
                merged.AsEnumerable().Where(setting => IsOwn(setting.Key) && setting.Value is not (null or "")))
            .Build();
        IEnumerable<string> sections = fromFile.GetChildren().Select(child => child.Key).Where(key => !IsOwn(key));
        return SettingsSections.Bind<ServiceSettings>(own) with { Sections = new SettingsSections(merged, sections, path) };
    }

    // Demo turns the login off, so no file or variable may set it.
    private static bool IsOwn(string key) =>
        SettingsSections.HasSetting<ServiceSettings>(key)
        && !key.Equals(nameof(ServiceSettings.Demo), StringComparison.OrdinalIgnoreCase)
        && !key.Equals(nameof(ServiceSettings.Sections), StringComparison.OrdinalIgnoreCase);

    private static IConfiguration Read(string path)
    {
        using var json = new MemoryStream(Encoding.UTF8.GetBytes(TextFile.Read(path)));
        try
        {
            return new ConfigurationBuilder().AddJsonStream(json).Build();
        }
        catch (JsonException wrong)
        {
            throw new InputException(path, wrong.LineNumber + 1, "this is not valid JSON.", wrong);
        }
        catch (FormatException wrong)
        {
            throw new InputException(path, null, wrong.Message, wrong);
        }
    }
}
