using FireRisk.Files.Sites.Outlines;
using FireRisk.Risk.Sites;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Sites;

/// <summary>Adds a circuit to the board that the address names, or describes the circuit that it names.</summary>
internal sealed class CircuitPage(SiteStore sites, PlaceDirectory places, PlaceEdits edits) : DashboardPage
{
    [FromQuery]
    public long? Place { get; set; }

    public PlaceRow Building { get; private set; } = null!;

    public PlaceRow Board { get; private set; } = null!;

    /// <summary>Null for a new circuit.</summary>
    public PlaceRow? Row { get; private set; }

    /// <summary>Null also for one that only readings have named.</summary>
    public Circuit? Circuit { get; private set; }

    protected override Role RoleToRead => Role.Manager;

    public IActionResult OnGet() => Load() ? Page() : NotFound();

    public IActionResult OnPost([Bind(Prefix = "form")] CircuitForm form, long? revision) => !Load() ? NotFound() : Attempt(() =>
    {
        void Describe(PlaceOutline circuit) => form.ApplyTo(circuit, CircuitForm.Of(Circuit));
        if (Row is null)
        {
            edits.Add(Visitor, Board.Id, form.Name, Describe);
        }
        else
        {
            edits.Describe(Visitor, Row.Id, revision, Describe);
        }

        return Done("The circuit is saved.", Routes.Wiring(Building.Name));
    });

    private bool Load()
    {
        if (places.PathTo(Place ?? Named() ?? 0) is not [var building, var board, .. var circuit])
        {
            return false;
        }

        (Building, Board, Row) = (building, board, circuit.FirstOrDefault());
        Circuit = Row is null ? null : sites.Current.Site.Find(Row.Id)?.Circuit;
        return Visitor.CanChange(building.Id);
    }

    private long? Named()
    {
        Board? board = sites.Current.Site.BuildingNamed(Request.Query["building"])?.BoardNamed(Request.Query["board"]);
        string? circuit = Request.Query["circuit"];
        return circuit is null ? board?.Id : board?.CircuitNamed(circuit)?.Id;
    }
}
