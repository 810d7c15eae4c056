using System.CommandLine;
using FireRisk.Field.Link;
using FireRisk.Field.Walking;
using FireRisk.Files;
using FireRisk.Files.Sites;
using FireRisk.Protocol;
using FireRisk.Risk.Sites;

namespace FireRisk.Cli.Commissioning;

/// <summary>The options of `meter insulation` that make it walk a whole board, and the checklist that they give.</summary>
internal sealed class WalkOptions
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    private readonly Option<string> _board = new("--board")
    {
        Description = "Walk this whole board, circuit by circuit. The same command takes up a walk that was broken off.",
        HelpName = "NAME",
    };

    private readonly Option<string> _building = new("--building") { Description = "The board's building.", HelpName = "NAME" };
    private readonly Option<string> _site =
        new("--site") { Description = "Take the board's circuits from this site file.", HelpName = "SITE.yaml" };

    private readonly Option<string> _circuits = new("--circuits")
    {
        Description = "Or list them, with :3 after one that has three phases: \"Ring, Lights, Cooker:3\".",
        HelpName = "LIST",
    };

    private readonly Option<bool> _joined =
        new("--joined") { Description = "One test for each circuit: its live conductors, joined, to earth." };

    private readonly Option<string> _output = OutputFolder.Option();

    public WalkOptions(Command command, Option single)
    {
        Option[] others = [_building, _site, _circuits, _joined, _output];
        Array.ForEach([_board, .. others], command.Add);
        command.Validators.Add(given =>
        {
            bool Has(Option option) => given.GetResult(option) is { Implicit: false };
            if (Has(_board) && Has(single))
            {
                given.AddError($"{single.Name} tests one circuit, and --board walks them all. Give one of the two.");
            }
            else if (!Has(_board) && Array.Find(others, Has) is { } stray)
            {
                given.AddError($"{stray.Name} is for a walk. Name the board with --board.");
            }
        });
    }

    public bool AreGiven(ParseResult args) => args.GetValue(_board) is not null;

    public OutputFolder Folder(ParseResult args) => new(args.GetValue(_output));

    /// <summary>A walk with nothing tested. It has no circuits if the command names none.</summary>
    public BoardWalk Fresh(ParseResult args, Terminal terminal, DateTimeOffset now)
    {
        string board = Checked(args.GetRequiredValue(_board), "--board");
        string? building = args.GetValue(_building) is { } named ? Checked(named, "--building") : null;
        List<(string Name, int Phases)> circuits = [];
        if (args.GetValue(_site) is { } path)
        {
            (Building owner, Board found) = Find(SiteFile.Read(path, note: terminal.Note), path, building, board);
            (building, board) = (owner.Name, found.Name);
            circuits.AddRange(found.Circuits.Select(circuit => (circuit.Name, circuit.Phases)));
        }

        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        foreach (string entry in args.GetValue(_circuits)?.Split(',', Tidy) ?? [])
        {
            bool hasThree = entry.EndsWith(":3", StringComparison.Ordinal);
            string name = Checked(hasThree ? entry[..^2] : entry, "a circuit of --circuits");
            circuits.Add(circuits.Any(other => other.Name.Equals(name, AnyCase))
                ? throw new MeterException($"there are two circuits called {name}. Tell them apart, such as by their ways.")
                : (name, hasThree ? 3 : 1));
        }

        if (circuits.Count > BoardWalk.MostCircuits)
        {
            throw new MeterException($"a walk takes up to {BoardWalk.MostCircuits} circuits.");
        }

        bool joined = args.GetValue(_joined);
        WalkedCircuit[] checklist = [.. circuits.Select(circuit => WalkedCircuit.Untested(circuit.Name, circuit.Phases, joined))];
        return new BoardWalk(BoardWalk.CurrentVersion, building, board, joined, now, checklist);
    }

    private static string Checked(string name, string what) => ReadingJson.IsCircuitName(name.Trim())
        ? name.Trim()
        : throw new MeterException($"{what} takes a name of 1 to {Reading.MaxCircuitLength} printable characters.");

    private static (Building, Board) Find(Site site, string path, string? building, string board)
    {
        (Building Building, Board Board)[] boards =
        [
            .. site.Buildings.Where(owner => building is null || owner.Name.Equals(building, AnyCase))
                .SelectMany(owner => owner.Boards.Select(each => (owner, each))),
        ];
        (Building Building, Board Board)[] found = [.. boards.Where(each => each.Board.Name.Equals(board, AnyCase))];
        string problem = found switch
        {
            [] when boards.Length == 0 => $"there is no building called {building}, or it has no boards.",
            [] => $"there is no board called {board}. There are: {Some(boards.Select(each => each.Board.Name))}.",
            _ => $"{Some(found.Select(each => each.Building.Name))} each have a board called {board}. Choose with --building.",
        };
        return found is [var one] ? one : throw new InputException(path, null, problem);

        static string Some(IEnumerable<string> names) => string.Join(", ", names.Distinct().Take(12));
    }
}
