using FireRisk.Files.Sites.Outlines;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;

namespace FireRisk.Web.Sites;

/// <summary>Renames, moves, merges, retires and restores any building, board or circuit, and shows who has done so.</summary>
internal sealed class PlacePage(SiteStore sites, PlaceDirectory places, PlaceEdits edits, PortfolioQueries portfolio)
    : DashboardPage
{
    [FromRoute(Name = "place")]
    public long Id { get; set; }

    /// <summary>The building whose boards are offered, where there are too many to list them all.</summary>
    [FromQuery]
    public long? Near { get; set; }

    [BindProperty]
    public long? Revision { get; set; }

    /// <summary>From its building down to the place itself.</summary>
    public List<PlaceRow> Path { get; private set; } = [];

    public PlaceRow Place => Path[^1];

    public string Word => Place.Kind.ToString().ToLowerInvariant();

    public List<PlaceRow> Within => places.Within(Place.Id);

    public List<PlaceRow> OtherCircuits =>
        places.Within(Place.ParentId).FindAll(other => other.Retired is null && other.Id != Place.Id);

    public BoardChoices Choices =>
        BoardChoices.Of(sites.Current.Site, Visitor, Near ?? Place.BuildingId, Place.ParentId, farEnds: false);

    public List<PlaceEvent> Record => places.Record(Place.Id, Paging.Size, Paging.Skip);

    public int RecordLength => places.RecordLength(Place.Id);

    /// <summary>The alerts that are open on a board or in a building, which retiring it would close.</summary>
    public int OpenAlerts => Place.Kind switch
    {
        PlaceKind.Building => portfolio.AllBoardsOf(Place.Id).Sum(board => board.OpenAlerts),
        PlaceKind.Board => portfolio.Board(Place.Id)!.OpenAlerts,
        _ => 0,
    };

    protected override Role RoleToRead => Role.Manager;

    public override void OnPageHandlerExecuting(PageHandlerExecutingContext context)
    {
        base.OnPageHandlerExecuting(context);
        Path = context.Result is null ? places.PathTo(Id) : [];
        if (Path.Count == 0 || !Visitor.CanChange(Place.BuildingId))
        {
            context.Result ??= NotFound();
        }
    }

    public IActionResult OnGet() => Place.Id == Id ? Page() : LocalRedirect(Routes.Place(Place.Id));

    public IActionResult OnPostRename(string? newName) => Change(
        $"The {Word} is renamed. Its history and its alerts stay with it.", () => edits.Rename(Visitor, Id, newName, Revision));

    public IActionResult OnPostMove(long? to) => Change(
        $"The {Word} is moved, with its history and its alerts.",
        () => edits.Move(Visitor, Id, to ?? throw new RefusalException("Choose where it goes."), Revision));

    public IActionResult OnPostMerge(long? into) => Change(
        "The two circuits are one now. Results under either name count for it.",
        () => edits.Merge(Visitor, Id, into ?? throw new RefusalException("Choose the other circuit."), Revision));

    public IActionResult OnPostRetire(string? why) =>
        Change($"The {Word} is retired. Its history is kept.", () => edits.Retire(Visitor, Id, why, Revision));

    public IActionResult OnPostRestore() => Change($"The {Word} is in use again.", () => edits.Restore(Visitor, Id));

    private IActionResult Change(string done, Action change) => Attempt(() =>
    {
        if (Place.Id != Id)
        {
            throw new RefusalException($"That circuit has been merged into {Place.Name} meanwhile, so nothing was changed.");
        }

        change();
        return Done(done, Routes.Place(sites.Find(Id)!.Id));
    });
}
