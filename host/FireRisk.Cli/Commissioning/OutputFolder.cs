using System.CommandLine;
using System.Text;
using FireRisk.Files;

namespace FireRisk.Cli.Commissioning;

/// <summary>Where a command leaves the files that are carried to the host.</summary>
internal sealed class OutputFolder
{
    private readonly string _path;

    /// <summary>Proves that it can be written, before the work whose result would otherwise be lost.</summary>
    public OutputFolder(string? path)
    {
        _path = path ?? "";
        File.Delete(Save($".firerisk-{Guid.NewGuid():N}", ""));
    }

    public static Option<string> Option() => new("--output", "-o")
    {
        Description = "The folder for the files; the current one unless given.",
        HelpName = "DIR",
    };

    public string PathOf(string name) => Path.Combine(_path, name);

    /// <summary>Returns the file's path once it is on disk.</summary>
    public string Save(string name, string text)
    {
        string path = PathOf(name);
        string folder = _path.Length > 0 ? _path : ".";
        try
        {
            Directory.CreateDirectory(folder);
            using FileStream file = File.Create(path);
            file.Write(Encoding.UTF8.GetBytes(text));
            file.Flush(flushToDisk: true);
            return path;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                folder, null, "no file can be written in this folder. Choose another with --output.", failure);
        }
    }
}
