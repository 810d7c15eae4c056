using FireRisk.Files.Tables;
using FireRisk.Risk.Sites;

namespace FireRisk.Service.Imports;

/// <summary>A building, board or circuit that a file adds.</summary>
/// <param name="Near">An existing name that it may be a misspelling of.</param>
internal sealed record NewPlace(string Kind, string Name, string? Within, string? Near);

/// <summary>Decides which known name a file means, and keeps a list of those that are new.</summary>
internal sealed class Spellings(ImportFile file)
{
    // Beyond this a file is an estate's first, in which every name is new.
    private const int MostCompared = 300;

    private readonly Dictionary<string, string> _sameAs = file.Options.SameAs
        .DistinctBy(pair => pair.Key, Names.Comparer).ToDictionary(Names.Comparer);

    private readonly Dictionary<string, string> _keys = [];

    public List<NewPlace> New { get; } = [];

    /// <summary>The known name that differs only in case, spaces or punctuation, or else the name itself.</summary>
    public string Of(string name, IReadOnlyCollection<string> known)
    {
        name = _sameAs.GetValueOrDefault(name) is { } meant && known.Contains(meant, Names.Comparer) ? meant : name;
        if (known.FirstOrDefault(other => Names.Same(other, name)) is { } same)
        {
            return same;
        }

        if (known.FirstOrDefault(other => Key(other) == Key(name)) is not { } alike)
        {
            return name;
        }

        file.Note($"{Quoted.Text(name)} is taken to be {Quoted.Text(alike)}.");
        return alike;
    }

    public void Adding(string kind, string name, string? within, IReadOnlyCollection<string> known) =>
        New.Add(new NewPlace(kind, name, within, known.Count > MostCompared ? null : NearNames.Nearest(name, known)));

    private string Key(string name) => _keys.TryGetValue(name, out string? key) ? key : _keys[name] = NearNames.Key(name);
}
