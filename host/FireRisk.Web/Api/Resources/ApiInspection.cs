using System.ComponentModel;
using FireRisk.Risk.Inspections;
using FireRisk.Service.Portfolio;
using FireRisk.Web.Inspections;

namespace FireRisk.Web.Api.Resources;

[Description("One circuit's results at one inspection.")]
internal sealed class ApiInspection(ScheduleLine line)
{
    private readonly CircuitResults _results = line.Stored.Read().Results;

    public long Id => line.Stored.Id;

    public DateTime Time => line.Stored.Time.UtcDateTime;

    public string Circuit => line.Stored.Circuit;

    public string? Inspector => line.Stored.Inspector;

    public string? Instrument => line.Stored.Instrument;

    public DateTime? NextDue => line.Stored.NextDue?.UtcDateTime;

    public IEnumerable<ApiPair> Insulation =>
        _results.Insulation.Select(pair => new ApiPair(pair.Pair, pair.R60.Value, pair.R60.Over));

    public double? ZsOhm => _results.Zs?.Value;

    public double? MaxZsOhm => _results.MaxZs;

    [Description("The line–neutral loop.")]
    public double? LoopOhm => _results.Loop?.Value;

    public double? R1R2Ohm => _results.R1R2?.Value;

    public double? RcdMs => _results.RcdMs?.Value;

    public double? RcdMsAtFiveTimes => _results.RcdMsAtFiveTimes?.Value;

    [Description("Every result in words, with those that were over the tester's range marked.")]
    public string Results => line.Results;

    [Description("Passed, Incomplete, Needs work or Failed.")]
    public string Outcome => line.Look.Words;

    [Description("What was wrong or not tested.")]
    public IReadOnlyList<string> Remarks => line.Remarks;
}

internal sealed record ApiPair(string? Pair, double Megaohm, bool LowerBound);

[Description("Something that has to be done at a board.")]
internal sealed class ApiDue(DueItem item)
{
    public DueKind Kind => item.Kind;

    [Description("Null for an inspection of a board that has none on record.")]
    public DateTime? Due => item.Due?.UtcDateTime;

    public string What => item.What;

    public long BuildingId => item.BuildingId;

    public string Building => item.Building;

    public long BoardId => item.BoardId;

    public string Board => item.Board;

    [Description("Stands for the board in a route, as a meter's id does.")]
    public string BoardKey => BoardSummary.KeyOf(item.BoardId);

    public long? AlertId => item.AlertId;
}
