using FireRisk.Risk.Sites;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Meters;

[RequestFormLimits(ValueCountLimit = 2 * Files.Sites.BuildingReader.MaxBoards)]
internal sealed class AddMetersPage(SiteStore sites, BulkMeters meters) : DashboardPage
{
    [BindProperty(SupportsGet = true)]
    public string? Building { get; set; }

    public IEnumerable<Building> Buildings => sites.Current.Site.Buildings.Where(building => Visitor.CanChange(building.Id));

    public Building? Chosen => Buildings.FirstOrDefault(building => Names.Same(building.Name, Building));

    public List<Board> Unmetered => field ??= meters.Unmetered(Chosen!);

    public List<AddedMeter> Added { get; private set; } = [];

    public LabelSheet Labels => new(Added, $"{Request.Scheme}://{Request.Host}");

    protected override Role RoleToRead => Role.Manager;

    public IActionResult OnGet() => Building is not null && Chosen is null ? NotFound() : Page();

    public IActionResult OnPost(long[] boards) => Chosen is not { } building ? NotFound() : Attempt(() =>
    {
        Added = meters.Add(Visitor, building.Id, boards);
        return Page();
    });
}
