using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;

namespace FireRisk.Web;

/// <summary>Turns buildings' ids into what forms and lists show, and back.</summary>
internal static class BuildingChoices
{
    /// <summary>A retired one is marked, and so cannot be taken for one in use that has its name.</summary>
    public static string BuildingName(this HttpContext context, long building) =>
        Labels(context).GetValueOrDefault(building, "An unknown building");

    public static List<string> BuildingNames(this HttpContext context, IEnumerable<long>? buildings) =>
        [.. (buildings ?? []).Select(context.BuildingName).Order(StringComparer.OrdinalIgnoreCase)];

    public static List<long> BuildingsNamed(this HttpContext context, List<string> names)
    {
        ILookup<string, long> ids = Labels(context).ToLookup(label => label.Value, label => label.Key);
        return names.TrueForAll(ids.Contains)
            ? [.. names.SelectMany(name => ids[name])]
            : throw new RefusalException("Choose buildings from the list. One may have been renamed meanwhile.");
    }

    private static Dictionary<long, string> Labels(HttpContext context)
    {
        if (context.Features.Get<Dictionary<long, string>>() is not { } labels)
        {
            SiteStore sites = context.RequestServices.GetRequiredService<SiteStore>();
            HashSet<long> inUse = [Places.Unassigned, .. sites.Current.Site.Buildings.Select(building => building.Id)];
            labels = sites.BuildingNames().ToDictionary(
                one => one.Key, one => inUse.Contains(one.Key) ? one.Value : $"{one.Value} (retired)");
            context.Features.Set(labels);
        }

        return labels;
    }
}
