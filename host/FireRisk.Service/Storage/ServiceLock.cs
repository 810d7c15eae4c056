using FireRisk.Service.Hosting;

namespace FireRisk.Service.Storage;

/// <summary>A file that running hosts share, and that an upgrade, a restore or a move needs for itself.</summary>
internal sealed class ServiceLock(ServiceSettings settings) : IHostedService, IDisposable
{
    private const string FileName = "firerisk.lock";

    private FileStream? _shared;

    public static IDisposable Exclusive(string data) =>
        Open(data, FileShare.None, $"The service is running on {data}. Stop it first; the meters keep their readings meanwhile.");

    /// <summary>Waits for another process that is upgrading, and refuses while an earlier version's service runs.</summary>
    /// <returns>Null once no upgrade is needed.</returns>
    public static IDisposable? ForUpgrade(string data, Func<bool> isNeeded)
    {
        for (int timesShared = 0; isNeeded(); Thread.Sleep(Random.Shared.Next(50, 150)))
        {
            if (TryOpen(data, FileShare.None) is { } alone)
            {
                return alone;
            }

            // Another process that waits here shares it too, but only for a moment.
            using FileStream? shared = TryOpen(data, FileShare.ReadWrite);
            if (shared is not null && ++timesShared == 10)
            {
                throw new RefusalException($"{data} needs an upgrade, and another FireRisk is using it. "
                    + "Stop that first; the meters keep their readings meanwhile.");
            }
        }

        return null;
    }

    public Task StartAsync(CancellationToken cancellationToken)
    {
        _shared = Open(settings.Data, FileShare.ReadWrite, $"{settings.Data} is being restored or moved.");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => _shared?.Dispose();

    private static FileStream Open(string data, FileShare share, string whenTaken) =>
        TryOpen(data, share) ?? throw new RefusalException(whenTaken);

    private static FileStream? TryOpen(string data, FileShare share)
    {
        string path = Path.Combine(data, FileName);
        try
        {
            if (!File.Exists(path))
            {
                PrivateFile.CreateEmpty(path);
            }

            return File.Open(path, FileMode.Open, FileAccess.Read, share);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }
}
