namespace FireRisk.Service.Storage;

/// <summary>An SQLite file that is written under another name, and gets its own only once it is whole and on disk.</summary>
internal sealed class DraftFile : IDisposable
{
    private readonly string _target;

    public DraftFile(string target)
    {
        (_target, Path) = (target, $"{target}.{Guid.NewGuid():N}.part");
        PrivateFile.CreateEmpty(Path);
    }

    /// <summary>The endings of the files that make up one database.</summary>
    public static IReadOnlyList<string> Parts { get; } = ["", "-wal", "-shm"];

    public string Path { get; }

    public void Keep()
    {
        using (FileStream written = File.Open(Path, FileMode.Open, FileAccess.ReadWrite))
        {
            written.Flush(flushToDisk: true);
        }

        File.Move(Path, _target);
    }

    public void Dispose()
    {
        foreach (string part in Parts)
        {
            File.Delete(Path + part);
        }
    }
}
