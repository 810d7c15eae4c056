namespace FireRisk.Service.Hosting;

/// <summary>Work that blocks on the disk must not hold one of the pool's threads.</summary>
internal static class OwnThread
{
    public static Task Start(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
