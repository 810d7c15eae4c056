using FireRisk.Risk.Sites;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Sites;

internal sealed class WiringPage(SiteStore sites, PlaceEdits edits) : DashboardPage
{
    public Building Building { get; private set; } = null!;

    protected override Role RoleToRead => Role.Manager;

    public IActionResult OnGet() => Load() ? Page() : NotFound();

    public IActionResult OnPostBoard([Bind(Prefix = "board")] BoardForm form) => Save("The board is saved.", () =>
    {
        if (form.Exists)
        {
            edits.Describe(Visitor, BoardOf(form), revision: null, form.ApplyTo);
        }
        else
        {
            edits.Add(Visitor, Building.Id, form.Name, form.ApplyTo);
        }
    });

    public IActionResult OnPostRemoveBoard([Bind(Prefix = "board")] BoardForm form) =>
        Save("The board is removed.", () => edits.Retire(Visitor, BoardOf(form), "Removed on its page."));

    public IActionResult OnPostAddress(string? address) => Save(
        "The address is saved.",
        () => edits.Describe(
            Visitor, Building.Id, revision: null, building => building.Set("address", Typed.Text(address, "address"))));

    public IActionResult OnPostRemove() =>
        Save("The building is removed.", () => edits.Retire(Visitor, Building.Id, "Removed on its page."), "/site");

    public IActionResult OnPostLimits(LimitsForm limits) => Save(
        "The limits are saved. Past readings are being judged again by them.",
        () => edits.Describe(Visitor, Building.Id, revision: null, limits.ApplyTo));

    private long BoardOf(BoardForm form) =>
        Building.BoardNamed(form.Name)?.Id ?? throw new RefusalException("That board is gone.");

    private bool Load()
    {
        Building = sites.Current.Site.BuildingNamed(Request.Query["name"])!;
        return Building is not null && Visitor.CanChange(Building.Id);
    }

    private IActionResult Save(string done, Action change, string? next = null) => !Load() ? NotFound() : Attempt(() =>
    {
        change();
        return Done(done, next ?? Routes.Wiring(Building.Name));
    });
}
