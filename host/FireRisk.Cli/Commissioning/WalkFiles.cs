using FireRisk.Field.Link;
using FireRisk.Field.Walking;

namespace FireRisk.Cli.Commissioning;

/// <summary>A walk on disk: its progress while it lasts, and then its record.</summary>
internal sealed class WalkFiles(OutputFolder folder, BoardWalk fresh)
{
    private readonly string _name = BoardWalk.FileName(fresh.Building, fresh.Board);

    private string Progress => $"{_name}.walk";

    /// <summary>The walk that was broken off on this board, if there is one, and otherwise the fresh one.</summary>
    public BoardWalk Open(Terminal terminal)
    {
        string path = folder.PathOf(Progress);
        if (!File.Exists(path))
        {
            return fresh.Circuits.Count > 0
                ? fresh
                : throw new MeterException($"{fresh.Board} has no circuits to walk. List them with --circuits, or give --site.");
        }

        BoardWalk saved = BoardWalk.Read(path);
        if (!$"{saved.Building}/{saved.Board}".Equals($"{fresh.Building}/{fresh.Board}", StringComparison.OrdinalIgnoreCase))
        {
            throw new MeterException($"{path} is an unfinished walk of {saved.Board}. Finish it, or choose another --output.");
        }

        if (fresh.Circuits.Count > 0 && saved.Joined != fresh.Joined)
        {
            throw new MeterException(
                $"this board's walk was begun {(saved.Joined ? "with" : "without")} --joined. Go on so, or delete {path}.");
        }

        terminal.Note($"Taking up the walk of {saved.Started.ToLocalTime():yyyy-MM-dd HH:mm}. To start again, delete {path}.");
        return saved.With(fresh.Circuits);
    }

    // A flat battery in the middle of a write must not cost the morning's tests.
    public void Keep(BoardWalk walk) =>
        File.Move(folder.Save($"{Progress}.new", walk.ToJson()), folder.PathOf(Progress), overwrite: true);

    /// <summary>Writes the record, never over an earlier one, and gives its path.</summary>
    public string Finish(BoardWalk walk)
    {
        string stem = FormattableString.Invariant($"{_name}-{walk.Started.ToLocalTime():yyyy-MM-dd}");
        string name = Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? $"{stem}.csv" : $"{stem}-{n}.csv")
            .First(candidate => !File.Exists(folder.PathOf(candidate)));
        string path = folder.Save(name, WalkRecord.Csv(walk));
        Discard();
        return path;
    }

    public void Discard() => File.Delete(folder.PathOf(Progress));
}
