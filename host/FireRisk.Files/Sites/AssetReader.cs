using FireRisk.Files.Yaml;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Sites;

/// <summary>The keys of boards and circuits that an asset register brings.</summary>
internal static class AssetReader
{
    /// <summary>An RCD's rating or type says that there is one.</summary>
    public static bool Rcd(YamlFields fields)
    {
        YamlValue? detail = fields["rcd_ma"] ?? fields["rcd_type"];
        bool fitted = fields["rcd"]?.Flag() ?? detail is not null;
        return fitted || detail is null ? fitted : throw detail.Refuse($"'{detail.Key}' describes an RCD, but 'rcd' is false.");
    }

    public static double? RcdMilliAmps(YamlFields fields) => fields["rcd_ma"]?.Number(1, 30_000);

    public static string? RcdType(YamlFields fields) => fields["rcd_type"] is { } type
        ? DeviceMarking.RcdType(type.Text()) ?? throw type.Expected("AC, A, F, B or B+, with an S if it is delayed")
        : null;

    public static Earthing? EarthingOf(YamlFields fields) => fields["earthing"] is { } system
        ? Earthing.Named(system.Text()) ?? throw system.Expected("TN-S, TN-C-S, TN-C, TT or IT")
        : null;
}
