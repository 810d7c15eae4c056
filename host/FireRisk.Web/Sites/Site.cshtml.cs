using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Sites;

internal sealed class SitePage(SiteStore sites, PlaceEdits edits) : DashboardPage
{
    public Site Site => sites.Current.Site;

    public IReadOnlyList<Building> Buildings =>
        [.. Site.Buildings.Where(building => Visitor.CanChange(building.Id))
            .OrderBy(building => building.Name, Names.Comparer)];

    protected override Role RoleToRead => Role.Manager;

    public IActionResult OnGet() => Page();

    public IActionResult OnPostBuilding(string? name, string? address) => Attempt(() =>
    {
        edits.Add(Visitor, null, name, building => building.Set("address", address?.Trim()));
        return Done("The building is saved. Now describe its boards.", Routes.Wiring(name!.Trim()));
    });

    public IActionResult OnPostLimits(LimitsForm limits) => Attempt(() =>
    {
        edits.Describe(Visitor, null, revision: null, limits.ApplyTo);
        return Done("The limits are saved. Past readings are being judged again by them.", "/site");
    });
}
