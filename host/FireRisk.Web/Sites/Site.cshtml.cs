using FireRisk.Risk.Sites;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Sites;

internal sealed class SitePage(SiteStore sites, PlaceDirectory places, PlaceEdits edits) : DashboardPage
{
    public const string LimitsSaved = "The limits are saved. Past readings are being judged again by them.";

    private const int MostEvents = 10;

    public IReadOnlyList<Building> Buildings =>
    [
        .. sites.Current.Site.Buildings.Where(building => Visitor.CanChange(building.Id))
            .OrderBy(building => building.Name, Names.Comparer),
    ];

    public List<PlaceRow> Retired => places.RetiredBuildings().FindAll(building => Visitor.CanChange(building.Id));

    public List<PlaceEvent> Record => places.Record(PlaceEvent.WholeSite, MostEvents);

    public LimitsView Limits
    {
        get
        {
            SiteRow site = places.Site;
            var draft = new Draft(HttpContext, "limits", site.Revision);
            return new LimitsView(draft, "/site?", LimitsView.StatedIn(site.Description), [], new SiteSettings(), "the default");
        }
    }

    protected override Role RoleToRead => Role.Manager;

    public int Overrides(Building building) => LimitsView.StatedIn(sites.Find(building.Id)!.Description).Count;

    public IActionResult OnGet() => Page();

    public IActionResult OnPostBuilding(string? name, string? address) => Attempt(() =>
    {
        edits.Add(Visitor, null, name, building => building.Set("address", address?.Trim()));
        return Done("The building is saved. Now describe its boards.", Routes.Wiring(name!.Trim()));
    });

    public IActionResult OnPostLimits(LimitsForm limits, long? revision) => Attempt(() =>
    {
        edits.Describe(Visitor, null, revision, limits.ApplyTo);
        return Done(LimitsSaved, "/site");
    });

    public IActionResult OnPostInherit(string? key, long? revision) => Attempt(() =>
    {
        edits.Describe(Visitor, null, revision, site => LimitsForm.Set(site, key ?? "", null));
        return Done(LimitsSaved, "/site");
    });
}
