using FireRisk.Service.Hosting;

namespace FireRisk.Service.Storage;

/// <summary>
/// Background work that blocks on the disk, and so has a thread of its own. It steps when this host commits a change, and now
/// and then besides, to find what another host or a command has stored and what the passing of time has made due.
/// </summary>
/// <param name="job">What the log calls it, such as "Estimates".</param>
internal abstract partial class Worker(Database database, string job, ILogger log) : BackgroundService
{
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromMilliseconds(500);

    private readonly AutoResetEvent _signal = new(false);
    private volatile string? _failure;

    /// <summary>Why its last step failed; null if it did not.</summary>
    public string? Failure => _failure;

    protected ILogger Log => log;

    /// <summary>Between steps, so that a stream of commits is taken in batches.</summary>
    protected virtual TimeSpan ShortestRest => TimeSpan.FromMilliseconds(25);

    protected virtual TimeSpan LongestRest => TimeSpan.FromMilliseconds(250);

    public void Wake() => _signal.Set();

    /// <returns>Whether there is more to do at once.</returns>
    protected abstract bool Step(CancellationToken stopping);

    /// <summary>After each step, with why it failed, or null.</summary>
    protected virtual void OnStepped(string? failure)
    {
    }

    protected virtual void OnStopping()
    {
    }

    protected sealed override Task ExecuteAsync(CancellationToken stoppingToken) => OwnThread.Start(() => Run(stoppingToken));

    /// <returns>False also if it failed.</returns>
    protected bool Try(Func<bool> step)
    {
        bool more = false;
        try
        {
            more = step();
            _failure = null;
        }
        catch (Exception failure)
        {
            if (_failure is null)
            {
                LogHeldUp(log, Database.IsOutage(failure) ? null : failure, job, failure.Message);
            }

            _failure = failure.Message;
        }

        OnStepped(_failure);
        return more;
    }

    private void Run(CancellationToken stopping)
    {
        database.Committed += Wake;
        while (!stopping.IsCancellationRequested)
        {
            if (!Try(() => Step(stopping)))
            {
                stopping.WaitHandle.WaitOne(_failure is null ? ShortestRest : RestAfterFailure);
                WaitHandle.WaitAny([stopping.WaitHandle, _signal], LongestRest);
            }
        }

        database.Committed -= Wake;
        OnStopping();
    }

    [LoggerMessage(LogLevel.Error, "{Job} are held up, and will be tried again: {Cause}")]
    private static partial void LogHeldUp(ILogger log, Exception? failure, string job, string cause);
}
