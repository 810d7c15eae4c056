namespace FireRisk.Service.Upkeep;

/// <summary>Something that a host does for itself now and then. What goes wrong is logged once, and shown to admins.</summary>
internal abstract partial class Chore(string name, TimeSpan interval, TimeProvider clock, ILogger log) : BackgroundService
{
    private readonly SemaphoreSlim _turn = new(1);

    public string Name => name;

    /// <summary>False if the settings do not ask for it.</summary>
    public virtual bool IsOn => true;

    /// <summary>How it stands, in a sentence.</summary>
    public string State { get; protected set; } = "Not checked yet.";

    /// <summary>What needs a person; null if nothing does.</summary>
    public string? Warning { get; private set; }

    /// <summary>Does what is due now.</summary>
    public async Task RunAsync(CancellationToken stopping = default)
    {
        await _turn.WaitAsync(stopping);
        try
        {
            Note(await DoAsync(clock.GetUtcNow(), stopping));
        }
        catch (Exception failure) when (!stopping.IsCancellationRequested)
        {
            Note(failure.Message);
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <returns>A warning, or null.</returns>
    protected abstract Task<string?> DoAsync(DateTimeOffset now, CancellationToken stopping);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(interval, clock);
        for (bool due = IsOn; due; due = await timer.WaitForNextTickAsync(stoppingToken))
        {
            // Off the timer's thread, which a wait for the database would otherwise hold.
            await Task.CompletedTask.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            await RunAsync(stoppingToken);
        }
    }

    private void Note(string? warning)
    {
        if (warning is not null && warning != Warning)
        {
            LogWarning(log, name, warning);
        }

        Warning = warning;
    }

    [LoggerMessage(LogLevel.Warning, "{Chore}: {Warning}")]
    private static partial void LogWarning(ILogger log, string chore, string warning);
}
