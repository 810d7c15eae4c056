using System.ComponentModel;
using FireRisk.Risk.Sites;
using FireRisk.Service.Hazards;
using FireRisk.Service.Portfolio;

namespace FireRisk.Web.Api.Resources;

[Description("A distribution board, or a circuit that has a meter at its far end.")]
internal sealed class ApiBoard(BoardSummary board, Place? place)
{
    [Description("For life, through every renaming, move and change of meter.")]
    public long Id => board.Id;

    [Description("The meter that is on it now. With none, ~ and its id, which every route under /boards takes too.")]
    public string Meter => board.Key;

    public bool HasMeter => board.Meter is not null;

    public long BuildingId => board.BuildingId;

    public string Building => board.Building;

    public string Name => board.Name;

    [Description("1 or 3, as described.")]
    public int Phases => place?.Circuit?.Phases ?? place?.Board.Phases ?? 1;

    [Description(
        "1 to 3 for a single-phase board on a three-phase feed, as described. Its section has the phase that was found.")]
    public int? Phase => place?.Board.Phase;

    [Description("Only healthy means that nothing is wrong.")]
    public Condition Condition => board.Condition;

    [Description("The condition in plain words.")]
    public string Headline => board.Headline;

    [Description("The circuit that the headline is about, if it is about one.")]
    public string? Circuit => board.Circuit;

    [Description("What nothing measures here. Healthy says nothing about these.")]
    public IReadOnlyList<string> NotWatched => board.NotWatched.Split("; ", StringSplitOptions.RemoveEmptyEntries);

    [Description("The deadline of the alert that the headline tells of.")]
    public DateTime? InspectBy => board.InspectBy?.UtcDateTime;

    public int UnresolvedAlerts => board.OpenAlerts;

    public DateTime? LastSeen => board.LastSeen?.UtcDateTime;
}
