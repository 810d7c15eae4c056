using FireRisk.Risk.Sites;
using FireRisk.Risk.Watching;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards.Contacts;

namespace FireRisk.Service.Hazards.Watching;

/// <summary>A hazard that the building watch finds in samples. What is left for each is its words, and what it watches.</summary>
internal abstract class SampledHazard : Hazard
{
    public override bool AlwaysJudgesBuilding => IsFoundByComparing;

    /// <summary>Whether one finding can be about several boards.</summary>
    protected virtual bool IsFoundByComparing => false;

    public sealed override void Judge(BoardCase board)
    {
        LiveWatch? live = LiveWatch.Of(board);
        if (live is { IsBehind: true })
        {
            board.LeaveUndecided(this);
            board.Show(new Watch(Condition.Stale, "A backlog of samples is being evaluated."));
            return;
        }

        if (live?.PointAt(board.Board.Id) is not { } point)
        {
            NoteUnsampled(board);
            return;
        }

        ShowWatch(board, live, point);
        if (!IsFoundByComparing || board.Board.IsProvisional)
        {
            Report(board, live, live.Findings.Where(finding => finding.Point == point.Id));
        }
    }

    public sealed override void Judge(BuildingCase building)
    {
        LiveWatch? live = LiveWatch.Of(building);
        if (live is { IsBehind: true })
        {
            building.LeaveUndecided(this);
        }
        else if (live is not null && IsFoundByComparing)
        {
            Report(building, live, live.Findings);
        }
    }

    protected abstract void ShowWatch(BoardCase board, LiveWatch live, WatchedPoint point);

    protected virtual void NoteUnsampled(BoardCase board)
    {
    }

    /// <summary>Gives the finding its headline and its size.</summary>
    protected abstract Finding Word(Finding finding, WatchFinding found, SiteSettings settings);

    private void Report(Case @case, LiveWatch live, IEnumerable<WatchFinding> findings)
    {
        foreach (WatchFinding found in findings.Where(finding => finding.Kind == Kinds[0].Name))
        {
            long place = WatchUnit.PlaceOf(found.Point);
            Severity severity = ContactWords.SeverityOf(found.Severity);
            var finding = new Finding(Cause.OnBoard(found.Kind, place), severity, "", found.Summary, found.Action)
            {
                Since = found.Since,
                EvidenceAt = found.LastSeen,
                GoesOn = true,
                InspectBy = Finding.Deadline(severity, found.SevereSince),
                Advice = found.Action,
                AlsoOn = [.. found.Points.Select(WatchUnit.PlaceOf).Where(other => other != place).Order()],
            };
            @case.Report(Word(finding, found, live.Settings));
        }
    }
}
