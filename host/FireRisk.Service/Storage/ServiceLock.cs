using FireRisk.Service.Hosting;

namespace FireRisk.Service.Storage;

/// <summary>A file that running hosts share, and that an upgrade, a restore or a move needs for itself.</summary>
internal sealed class ServiceLock(ServiceSettings settings) : IHostedService, IDisposable
{
    private const string FileName = "firerisk.lock";

    private FileStream? _shared;

    public static IDisposable Exclusive(string data) =>
        Open(data, FileShare.None, $"The service is running on {data}. Stop it first; the meters keep their readings meanwhile.");

    public static IDisposable ForUpgrade(string data) => Open(
        data,
        FileShare.None,
        $"{data} needs an upgrade, and another FireRisk is using it. Stop that first; the meters keep their readings meanwhile.");

    public Task StartAsync(CancellationToken cancellationToken)
    {
        _shared = Open(settings.Data, FileShare.ReadWrite, $"{settings.Data} is being restored or moved.");
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => _shared?.Dispose();

    private static FileStream Open(string data, FileShare share, string whenTaken)
    {
        string path = Path.Combine(data, FileName);
        if (!File.Exists(path))
        {
            PrivateFile.CreateEmpty(path);
        }

        try
        {
            return File.Open(path, FileMode.Open, FileAccess.Read, share);
        }
        catch (IOException taken)
        {
            throw new RefusalException(whenTaken, taken);
        }
    }
}
