using FireRisk.Risk.Sites;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Sites;

/// <summary>Adds a circuit to a board of the site description, or changes the one that the address names.</summary>
internal sealed class CircuitPage(SiteStore sites, PlaceEdits edits) : DashboardPage
{
    [BindProperty(Name = "form")]
    public CircuitForm Form { get; set; } = new();

    public Building Building { get; private set; } = null!;

    public Board Board { get; private set; } = null!;

    public Circuit? Circuit { get; private set; }

    public string Address => Routes.Circuit(Building.Name, Board.Name, Circuit?.Name);

    protected override Role RoleToRead => Role.Manager;

    public IActionResult OnGet()
    {
        if (!Load())
        {
            return NotFound();
        }

        Form = Circuit is null ? Form : CircuitForm.Of(Circuit);
        return Page();
    }

    public IActionResult OnPost() => !Load() ? NotFound() : Attempt(() =>
    {
        if (Circuit is null)
        {
            edits.Add(Visitor, Board.Id, Form.Name, circuit => Form.ApplyTo(circuit, new CircuitForm()));
        }
        else
        {
            edits.Describe(Visitor, Circuit.Id, revision: null, circuit => Form.ApplyTo(circuit, CircuitForm.Of(Circuit)));
        }

        return Done("The circuit is saved.", Routes.Wiring(Building.Name));
    });

    public IActionResult OnPostRemove() => !Load() || Circuit is null ? NotFound() : Attempt(() =>
    {
        edits.Retire(Visitor, Circuit.Id, "Removed on its page.");
        return Done("The circuit is removed.", Routes.Wiring(Building.Name));
    });

    private bool Load()
    {
        if (sites.Current.Site.BuildingNamed(Request.Query["building"]) is not { } building
            || building.BoardNamed(Request.Query["board"]) is not { } board)
        {
            return false;
        }

        string? name = Request.Query["circuit"];
        (Building, Board, Circuit) = (building, board, board.CircuitNamed(name));
        return Visitor.CanChange(building.Id) && (name is null || Circuit is not null);
    }
}
