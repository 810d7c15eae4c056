using FireRisk.Risk.Sections;
using FireRisk.Service.Alerts;
using FireRisk.Service.Broker;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hazards.Sections;
using FireRisk.Service.Hosting;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;

namespace FireRisk.Service.HomeAssistant;

/// <summary>
/// Keeps Home Assistant's devices and states current. A device is retained. A state is not, and expires unless it is repeated:
/// so no broker can replay "safe" for a host that has died. Several hosts simply publish the same.
/// </summary>
internal sealed partial class BoardPublisher(
    HomeAssistantSwitch homeAssistant, HomeAssistantSettings options, ServiceSettings settings, Database database,
    PortfolioQueries portfolio, CircuitQueries circuits, SectionQueries sections, Lag lag, IBroker broker, TimeProvider clock,
    ILogger<BoardPublisher> log) : BackgroundService
{
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan RepeatAfter = TimeSpan.FromMinutes(1);

    /// <summary>Home Assistant needs a moment to subscribe for a new device, and misses its first state.</summary>
    private static readonly TimeSpan TimeToSubscribe = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, (BoardSummary Board, DateTimeOffset Due, string Figures)> _published = [];

    /// <summary>What the broker holds has been made to agree with this.</summary>
    private (int Generation, bool On)? _settled;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (string? reported = null; ; await Task.Delay(Rest, stoppingToken))
        {
            try
            {
                await StepAsync(stoppingToken);
                reported = null;
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                if (reported != failure.Message)
                {
                    LogHeldUp(reported = failure.Message);
                }
            }
        }
    }

    private async Task StepAsync(CancellationToken cancellation)
    {
        int generation = broker.Generation;
        if (generation == 0 || homeAssistant.IsOn is not { } on)
        {
            return;
        }

        if (_settled != (generation, on))
        {
            _published.Clear();
            foreach (string meter in on ? [] : database.Read(sql => sql.Query<string>("SELECT id FROM meters")))
            {
                await PublishAsync(Discovery.Topic(options.DiscoveryPrefix, meter), [], retain: true, cancellation);
            }

            _settled = (generation, on);
        }

        // While the estimates are behind, as when the disk is full, no line may be what it says. All are left to expire.
        if (!on || lag.IsBehind)
        {
            return;
        }

        BoardSummary[] boards =
        [
            .. portfolio.Boards(new BoardFilter { MeteredOnly = true }, take: int.MaxValue).Items
                .Where(board => board.Meter is not null).DistinctBy(board => board.Key),
        ];
        foreach (string gone in _published.Keys.Except(boards.Select(board => board.Key)).ToList())
        {
            await PublishAsync(Discovery.Topic(options.DiscoveryPrefix, gone), [], retain: true, cancellation);
            _published.Remove(gone);
        }

        BoardSummary[] due = [.. boards.Select(board => board with { LastSeen = null }).Where(IsDue)];
        Dictionary<long, Section> sectionTo = due.Length > 0 ? sections.OfBuildings(due.Select(board => board.BuildingId)) : [];
        foreach (BoardSummary board in due)
        {
            await UpdateAsync(
                board, new PhaseFigures(circuits.Of(board.Id), sectionTo.GetValueOrDefault(board.Id)), cancellation);
        }
    }

    private bool IsDue(BoardSummary board) =>
        !_published.TryGetValue(board.Key, out var last) || board != last.Board || clock.GetUtcNow() >= last.Due;

    private async Task UpdateAsync(BoardSummary board, PhaseFigures phases, CancellationToken cancellation)
    {
        DateTimeOffset now = clock.GetUtcNow();
        (BoardSummary? last, _, string? lastFigures) = _published.GetValueOrDefault(board.Key);
        string figures = string.Join(' ', phases.All.Select(figure => figure.Key));
        bool describe = (board.Name, board.Building, figures) != (last?.Name, last?.Building, lastFigures);
        if (describe)
        {
            string topic = Discovery.Topic(options.DiscoveryPrefix, board.Key);
            await PublishAsync(topic, Discovery.Of(board, phases, settings.Demo), retain: true, cancellation);
        }

        byte[] state = BoardState.Of(board, circuits.Circuit(board.Id), phases);
        await PublishAsync(BoardState.Topic(board.Key), state, retain: false, cancellation);
        _published[board.Key] = (board, now + (describe ? TimeToSubscribe : RepeatAfter), figures);
    }

    private async Task PublishAsync(string topic, byte[] payload, bool retain, CancellationToken cancellation)
    {
        if (!await broker.PublishAsync(topic, payload, retain, cancellation))
        {
            throw new IOException("The broker cannot be reached.");
        }
    }

    [LoggerMessage(LogLevel.Warning, "Home Assistant is not being updated; trying on: {Cause}")]
    private partial void LogHeldUp(string cause);
}
