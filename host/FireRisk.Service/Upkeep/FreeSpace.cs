namespace FireRisk.Service.Upkeep;

/// <summary>The bytes that this process may still write on a folder's disk.</summary>
internal sealed record FreeSpace(Func<string, long> Of)
{
    public static FreeSpace OfTheDisks { get; } = new(folder => new DriveInfo(Path.GetFullPath(folder)).AvailableFreeSpace);
}
