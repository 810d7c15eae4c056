using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Alerts;

/// <summary>
/// Makes the alerts agree with the findings, in the write that saves those. It compares what is with what should be, and never
/// asks what has changed: so each finding has exactly one unresolved alert, or a person's decision about that very evidence,
/// in whatever order and on whatever day the evidence came.
/// </summary>
internal sealed class AlertLedger(Sql sql, FindingChanges changes, DateTimeOffset now)
{
    /// <summary>
    /// A meter's fault that is back within this time is the same alert, which then stays until it has been gone as long.
    /// </summary>
    private static readonly TimeSpan Steadiness = TimeSpan.FromHours(1);

    private Judgement Judgement => changes.Judgement;

    /// <summary>How long a hazard may go on after a decision before its alert comes back.</summary>
    public static TimeSpan Grace(Severity severity) => TimeSpan.FromHours(severity == Severity.Critical ? 1 : 12);

    public void Reconcile()
    {
        List<Alert> open = sql.Query<Alert>(
            $"""
            {Alert.Select} WHERE a.resolved IS NULL
                AND ({sql.In("a.board_id", "@boards")} OR (a.board_id = 0 AND a.place_id = @building))
            ORDER BY a.id
            """,
            new
            {
                boards =
                    changes.Boards.Union(changes.Standing.SelectMany(finding => finding.AlsoOn.Append(finding.Cause.BoardId)))
                    .Where(board => board != 0).ToArray(),
                building = Judgement.Building.Id,
            });
        open = open.ConvertAll(alert => InheritedAlerts.ReleaseIfRetested(sql, alert));
        Dictionary<Cause, Finding> standing = changes.Standing.GroupBy(finding => finding.Cause)
            .ToDictionary(same => same.Key, same => same.Aggregate((worst, next) => next.IsWorseThan(worst) ? next : worst));
        ILookup<long, Alert> byBoard = open.ToLookup(alert => alert.BoardId);
        HashSet<long> followed = [];
        foreach (Finding finding in standing.Values)
        {
            List<Alert> its =
            [
                .. finding.AlsoOn.Append(finding.Cause.BoardId).SelectMany(board => byBoard[board])
                    .Where(
                        alert => alert.Cause == finding.Cause || (finding.Is(alert.Cause) && !standing.ContainsKey(alert.Cause)))
                    .Where(alert => followed.Add(alert.Id)).OrderBy(alert => alert.Id),
            ];
            Follow(finding, InheritedAlerts.WithoutTwins(its, finding));
        }

        open.Where(alert => !followed.Contains(alert.Id)).ToList().ForEach(End);
    }

    private void Follow(Finding finding, List<Alert> alerts)
    {
        if (alerts is not [Alert kept, .. var others])
        {
            RaiseUnlessDecided(finding);
            return;
        }

        others.ForEach(other => AlertTable.Merge(sql, kept, other, now));
        if (InheritedAlerts.Outranks(sql, kept, finding))
        {
            return;
        }

        AlertTable.Word(sql, kept.Id, finding, now);
        if (finding.Severity > kept.Severity || finding.IsMuchWorseThan(kept.ToldSize))
        {
            AlertTable.TellAgain(sql, kept.Id, finding, now, AlertEvent.Worsened);
        }
        else if (finding.Severity < kept.Severity)
        {
            AlertTable.Ease(sql, kept.Id, finding, now);
        }
    }

    private void RaiseUnlessDecided(Finding finding)
    {
        List<Decision> decisions = Decision.On(sql, finding.Cause.Kind, [finding.Cause.BoardId, .. finding.AlsoOn]);
        if (decisions.Exists(decision => finding.Is(decision.Cause) && Answers(decision, finding)))
        {
            return;
        }

        long? recent = finding.Cause.Kind != AlertKind.MeterFault ? null : sql.First<long?>(
            """
            SELECT id FROM alerts
            WHERE board_id = @BoardId AND kind = @Kind AND detail = @Detail AND resolved BETWEEN @since AND @now
            ORDER BY id DESC LIMIT 1
            """,
            new { finding.Cause.BoardId, finding.Cause.Kind, finding.Cause.Detail, since = now - Steadiness, now });
        if (recent is { } id)
        {
            AlertTable.Reopen(sql, id, finding, now);
        }
        else
        {
            AlertTable.Raise(sql, finding, now);
        }
    }

    private bool Answers(Decision decision, Finding finding)
    {
        if (finding.Severity > decision.Severity || finding.IsMuchWorseThan(decision.Size))
        {
            return false;
        }

        if (finding.EvidenceAt <= decision.EvidenceTo)
        {
            return finding.GoesOn || finding.EvidenceAt >= decision.EvidenceFrom;
        }

        // Whatever was on its way while the person acted must not bring the alert straight back.
        TimeSpan grace = Grace(finding.Severity);
        return finding.GoesOn && finding.EvidenceAt - decision.EvidenceTo < grace
            && !CaseOf(finding.Cause.BoardId).HasCome(decision.Time + grace);
    }

    private void End(Alert alert)
    {
        (Review? review, BoardCase? board) = Judgement.Boards.FirstOrDefault(judged => judged.Review.BoardId == alert.BoardId);
        Finding? over = changes.Over.Find(finding => finding.Cause == alert.Cause);
        bool wasLookedFor = board is not null || over is not null || alert is { BoardId: 0, FindingId: null };
        bool undecided = Judgement.Building.Undecided.Contains(alert.Kind) || board?.Undecided.Contains(alert.Kind) == true;
        if (!wasLookedFor || undecided || (alert.Inherited && !IsRetired(alert)) || IsHeld(alert, board))
        {
            return;
        }

        string? seen = Judgement.Cases.Select(@case => @case.Ends.GetValueOrDefault(alert.Cause)).FirstOrDefault(
            note => note is not null);
        Review? act = review is { Who: not null } ? review : Judgement.Boards.Select(judged => judged.Review)
            .FirstOrDefault(other => other.Who is not null && over?.AlsoOn.Contains(other.BoardId) == true);
        string note = string.Join(
            ' ', new[] { act?.Why, seen }.OfType<string>().DefaultIfEmpty("The evidence no longer shows it."));
        AlertTable.Resolve(sql, alert.Id, now, act?.Who, note);
    }

    private bool IsRetired(Alert alert) => Places.Find(sql, alert.PlaceId)?.Retired is not null;

    private bool IsHeld(Alert alert, BoardCase? board)
    {
        if (!alert.Returned || board?.Meters.Any(fitted => fitted.Meter.Id == alert.Detail && fitted.Meter.CanSend) != true)
        {
            return false;
        }

        sql.Execute("UPDATE alerts SET finding_id = NULL, clear_since = COALESCE(clear_since, @now) WHERE id = @Id",
            new { alert.Id, now });
        return !board.HasCome((alert.ClearSince ?? now) + Steadiness);
    }

    private Case CaseOf(long board) =>
        Judgement.Boards.FirstOrDefault(judged => judged.Review.BoardId == board).Case ?? (Case)Judgement.Building;
}
