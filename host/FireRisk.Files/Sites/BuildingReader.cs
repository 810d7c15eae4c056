using FireRisk.Files.Yaml;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Sites;

/// <summary>What the buildings of one site share while they are read.</summary>
internal sealed record SiteScope(UniqueNames Buildings, UniqueNames Meters, ProtectionReader Protection)
{
    public UniqueNames Ids { get; } = new("id");
}

/// <summary>Reads one building, and holds the names that its parts may refer to.</summary>
internal sealed class BuildingReader
{
    public const int MaxBoards = 2000;
    public const int MaxFeedDepth = 16;

    private readonly UniqueNames _rooms = new("room");
    private readonly UniqueNames _boards = new("board");
    private readonly SiteScope _site;

    private BuildingReader(SiteScope site) => _site = site;

    public static Building Read(YamlValue value, SiteSettings inherited, SiteScope site)
    {
        YamlFields fields = value.Fields("id", "name", "address", "reference", "settings", "rooms", "boards", "shock");
        var reader = new BuildingReader(site);
        SiteSettings settings = SettingsReader.Read(fields["settings"], inherited);
        Room[] rooms = [.. fields.Items("rooms").Select(reader.ReadRoom)];
        return new Building(site.Buildings.Define(fields.Required("name")), reader.ReadBoards(fields["boards"], settings))
        {
            Id = reader.IdOf(fields),
            Address = fields["address"]?.Text(),
            Reference = fields["reference"]?.Text(),
            Settings = settings,
            Rooms = rooms,
            Shock = fields["shock"] is { } shock ? ShockReader.Read(shock) : null,
        };
    }

    public long IdOf(YamlFields fields)
    {
        if (fields["id"] is not { } id)
        {
            return 0;
        }

        _site.Ids.Define(id);
        return id.Whole(1, int.MaxValue);
    }

    public string? RoomOf(YamlFields fields) => fields["room"] is { } room ? _rooms.Resolve(room) : null;

    public string? MeterOf(YamlFields fields) => fields["meter"] switch
    {
        null => null,
        var meter when meter.Text().All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_') => _site.Meters.Define(meter),
        var meter => throw meter.Expected("a meter's id, of letters, digits, - and _"),
    };

    private Room ReadRoom(YamlValue value)
    {
        if (value.Scalar is not null)
        {
            return new Room(_rooms.Define(value));
        }

        YamlFields fields = value.Fields("name", "fuel", "ignition");
        return new Room(
            _rooms.Define(fields.Required("name")), fields["fuel"]?.Probability() ?? 1, fields["ignition"]?.Probability() ?? 1);
    }

    private Board[] ReadBoards(YamlValue? list, SiteSettings settings)
    {
        if (list?.Sequence?.Count > MaxBoards)
        {
            throw list.Refuse($"a building can have at most {MaxBoards} boards.");
        }

        YamlFields[] entries =
        [
            .. (list?.Items() ?? []).Select(
                item => item.Fields(
                    "name", "room", "meter", "rated_amps", "phases", "phase", "rcd", "fed_by", "via", "circuits", "protection",
                    "id", "measured", "reference", "earthing", "rcd_ma", "rcd_type")),
        ];
        Board[] boards = [.. entries.Select(fields => ReadBoard(fields, settings))];
        Dictionary<string, Board> byName = boards.ToDictionary(board => board.Name);
        Dictionary<string, Feed?> feeds =
            boards.Zip(entries).ToDictionary(pair => pair.First.Name, pair => FeedOf(pair.Second, byName));
        foreach ((Board board, YamlFields fields) in boards.Zip(entries))
        {
            RefuseCycle(board.Name, feeds, fields["fed_by"]);
        }

        return [.. boards.Select(board => board with { FedBy = feeds[board.Name] })];
    }

    private Board ReadBoard(YamlFields fields, SiteSettings settings)
    {
        var circuits = new UniqueNames("circuit");
        return new Board(
            _boards.Define(fields.Required("name")),
            fields["rated_amps"] is { } amps ? CircuitReader.Amps(amps) : settings.RatedAmps)
        {
            Id = IdOf(fields),
            StatesRating = fields["rated_amps"] is not null,
            Room = RoomOf(fields),
            Meter = MeterOf(fields),
            Phases = PhaseReader.Count(fields["phases"]),
            Phase = PhaseReader.OfBoard(fields),
            Rcd = AssetReader.Rcd(fields),
            RcdMilliAmps = AssetReader.RcdMilliAmps(fields),
            RcdType = AssetReader.RcdType(fields),
            Earthing = AssetReader.EarthingOf(fields),
            Reference = fields["reference"]?.Text(),
            Circuits = [.. fields.Items("circuits").Select(item => CircuitReader.Read(item, this, circuits)).OfType<Circuit>()],
            Protection = fields["protection"] is { } protection ? _site.Protection.Read(protection) : null,
            Measured = MeasuredReader.Read(fields["measured"]),
        };
    }

    private Feed? FeedOf(YamlFields fields, Dictionary<string, Board> boards)
    {
        if (fields["fed_by"] is not { } fedBy)
        {
            return fields["via"] is { } alone
                ? throw alone.Refuse("'via' names a circuit of the board in 'fed_by', which is missing.")
                : null;
        }

        Board feeder = boards[_boards.Resolve(fedBy)];
        return new Feed(feeder.Name, fields["via"] is { } via
            ? feeder.Circuits.FirstOrDefault(circuit => Names.Same(circuit.Name, via.Text()))?.Name
                ?? throw via.Refuse($"the board '{feeder.Name}' has no circuit '{via.Text()}'.")
            : null);
    }

    private static void RefuseCycle(string board, Dictionary<string, Feed?> feeds, YamlValue? fedBy)
    {
        List<string> chain = [board];
        while (feeds[chain[^1]] is { } feed)
        {
            bool closes = chain.Contains(feed.Board);
            chain.Add(feed.Board);
            if (closes || chain.Count > MaxFeedDepth)
            {
                string fault = closes ? "in a cycle" : $"more than {MaxFeedDepth} deep";
                throw fedBy!.Refuse($"boards feed each other {fault}: {string.Join(" ← ", chain)}.");
            }
        }
    }
}
