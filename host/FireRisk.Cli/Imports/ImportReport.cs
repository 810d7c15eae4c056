using FireRisk.Risk.Sites;
using FireRisk.Service.Alerts;
using FireRisk.Service.Evidence;
using FireRisk.Service.Imports;
using FireRisk.Service.Words;

namespace FireRisk.Cli.Imports;

/// <summary>What an import has added to each board, and the alerts that are open on those boards afterwards.</summary>
internal sealed class ImportReport(long? id, IReadOnlyList<ImportedBoard> boards, IEnumerable<Alert> alerts, bool dryRun)
{
    /// <summary>By which it can be undone.</summary>
    public long? Id => id;

    public bool DryRun => dryRun;

    public int Added => boards.Sum(board => board.Added);

    public int AlreadyThere => boards.Sum(board => board.AlreadyThere);

    public IReadOnlyList<ImportedBoard> Boards => boards;

    public IReadOnlyList<AlertRow> Alerts { get; } =
    [
        .. alerts.OrderByDescending(alert => alert.Severity)
            .Select(alert => new AlertRow(
                alert.Meter, alert.Board, alert.Circuit, alert.Time, alert.Kind, alert.Severity, alert.Headline)),
    ];

    public void Describe(Terminal terminal)
    {
        terminal.Table(
            ["Building", "Board", "Meter", "Circuits", "From", "To", "Insulation", "Loop", "New"],
            boards.Select(board => (string[])
            [
                board.Building, board.Board, board.Meter, $"{board.Circuits}",
                $"{board.First:yyyy-MM-dd}", $"{board.Last:yyyy-MM-dd}",
                $"{board.InsulationTests}", $"{board.LoopReadings}", $"{board.Added}",
            ]));
        terminal.Line();
        terminal.Line($"{(dryRun ? "Would add" : "Added")} {Figures.Count(Added, "reading")}."
            + (AlreadyThere > 0 ? $" {Figures.Count(AlreadyThere, "was", "were")} there already." : ""));
        if (id is not null)
        {
            terminal.Note($"To take it back: firerisk import --undo {id}");
        }

        if (Alerts.Count > 0)
        {
            terminal.Line();
            terminal.Table(
                ["Open alert", "Board", "Circuit", "What was seen"],
                Alerts.Select(alert => (string[])
                    [$"{alert.Severity}".ToLowerInvariant(), alert.Board, alert.Circuit ?? "", alert.Headline]));
        }
    }

    internal sealed record AlertRow(
        string? Meter, string Board, string? Circuit, DateTimeOffset Time, string Kind, Severity Severity, string Headline);
}
