using System.Text.Json;
using FireRisk.Files;

namespace FireRisk.Field.Walking;

/// <summary>The insulation tests of a whole board, as far as they have come. It is saved after every step.</summary>
internal sealed record BoardWalk(
    int Version, string? Building, string Board, bool Joined, DateTimeOffset Started, IReadOnlyList<WalkedCircuit> Circuits)
{
    public const int CurrentVersion = 1;
    public const int MostCircuits = 200;

    private const int MostBytes = 2_000_000;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Without an extension. Letters of any script are kept, so that two boards do not share a file.</summary>
    public static string FileName(string? building, string board)
    {
        string name = building is null ? board : $"{building}-{board}";
        IEnumerable<char> plain = name.Select(c => char.IsLetterOrDigit(c) ? char.ToLowerInvariant(c) : '-');
        return $"{string.Concat(plain.Take(100))}-insulation";
    }

    public static BoardWalk Read(string path)
    {
        const string Damaged = "this is not a walk that can be resumed. Move the file away to start again.";
        try
        {
            if (new FileInfo(path).Length > MostBytes)
            {
                throw new InputException(path, null, Damaged);
            }

            using var document = JsonDocument.Parse(File.ReadAllText(path));
            if (document.RootElement.GetProperty("version").GetInt32() > CurrentVersion)
            {
                throw new InputException(path, null, "this walk was begun by a later version of firerisk.");
            }

            return document.Deserialize<BoardWalk>(Json) is { } walk && walk.IsWhole()
                ? walk
                : throw new InputException(path, null, Damaged);
        }
        catch (Exception failure)
            when (failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException(path, null, Damaged, failure);
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, Json);

    public IEnumerable<(WalkedCircuit Circuit, WalkedPair Pair)> Steps() =>
        Circuits.SelectMany(circuit => circuit.Pairs.Select(pair => (circuit, pair)));

    /// <summary>Keeps every circuit and result, and adds those of <paramref name="circuits"/> that are new.</summary>
    public BoardWalk With(IEnumerable<WalkedCircuit> circuits) => this with
    {
        Circuits = [.. Circuits.Concat(circuits).DistinctBy(circuit => circuit.Name, StringComparer.OrdinalIgnoreCase)],
    };

    private bool IsWhole() => Circuits.Count > 0
        && Circuits.All(circuit => circuit is { Pairs.Count: > 0 } && circuit.Pairs.All(IsSound));

    private static bool IsSound(WalkedPair? pair) => pair is not null && WalkedCircuit.AllPairs.Contains(pair.Name)
        && pair.Result is null or { R15: >= 0, R30: >= 0, R60: >= 0, R600: null or >= 0 };
}
