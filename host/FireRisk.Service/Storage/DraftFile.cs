using System.Text.RegularExpressions;

namespace FireRisk.Service.Storage;

/// <summary>
/// An SQLite file that is written under another name, and gets its own only once it is whole and on disk. Its writer holds a
/// lock beside it, so the next one in that folder can tell what a killed process has left, and remove it.
/// </summary>
internal sealed partial class DraftFile : IDisposable
{
    private const string LockEnding = ".lock";

    private readonly string _target;
    private readonly FileStream _lock;

    public DraftFile(string target)
    {
        (_target, Path) = (target, $"{target}.{Guid.NewGuid():N}.part");
        RemoveAbandoned(Directory.CreateDirectory(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(target))!));
        _lock = Lock(Path);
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
        using (_lock)
        {
            Remove(Path);
        }
    }

    private static FileStream Lock(string draft) =>
        new(draft + LockEnding, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);

    private static void Remove(string draft)
    {
        foreach (string part in Parts.Append("-journal"))
        {
            File.Delete(draft + part);
        }
    }

    private static void RemoveAbandoned(DirectoryInfo folder)
    {
        foreach (FileInfo draft in folder.GetFiles("*.part").Where(file => DraftName().IsMatch(file.Name)))
        {
            try
            {
                using FileStream abandoned = Lock(draft.FullName);
                Remove(draft.FullName);
            }
            catch (Exception busy) when (busy is IOException or UnauthorizedAccessException)
            {
                // It is still being written, or is somebody else's.
            }
        }
    }

    [GeneratedRegex(@"\.[0-9a-f]{32}\.part$")]
    private static partial Regex DraftName();
}
