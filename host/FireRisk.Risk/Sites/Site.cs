namespace FireRisk.Risk.Sites;

/// <summary>Everything that a user has told us about their buildings. Immutable: a new description is a new site.</summary>
internal sealed class Site
{
    /// <summary>The circuit that a reading names when it is about the meter's own place.</summary>
    public const string MainCircuit = "main";

    private readonly Dictionary<string, Place> _meters;
    private readonly Dictionary<long, Place> _places;

    public Site(TimeZoneInfo timeZone, SiteSettings settings, IReadOnlyList<Building> buildings)
    {
        TimeZone = timeZone;
        Settings = settings;
        Buildings = buildings;
        _meters = buildings.SelectMany(building => building.Places).Where(place => place.Meter is not null)
            .ToDictionary(place => place.Meter!, StringComparer.Ordinal);
        _places = buildings.SelectMany(building => building.Places).Where(place => place.Id != 0).ToDictionary(place => place.Id);
    }

    public static Site Empty { get; } = new(TimeZoneInfo.Utc, new SiteSettings(), []);

    public TimeZoneInfo TimeZone { get; }

    /// <summary>The settings for a meter that is in no building. A building has its own.</summary>
    public SiteSettings Settings { get; }

    public IReadOnlyList<Building> Buildings { get; }

    public IReadOnlyCollection<string> Meters => _meters.Keys;

    /// <summary>The board or circuit with this id.</summary>
    public Place? Find(long id) => _places.GetValueOrDefault(id);

    public Building? FindBuilding(long id) => Buildings.FirstOrDefault(building => building.Id == id);

    public Building? BuildingNamed(string? name) => Buildings.FirstOrDefault(building => Names.Same(building.Name, name));

    public DateOnly DayOf(DateTimeOffset time) => DateOnly.FromDateTime(TimeZoneInfo.ConvertTime(time, TimeZone).DateTime);

    /// <summary>
    /// What a meter's readings are about: its own place, or the circuit of its board that they name. Null when the site
    /// describes no such meter or circuit.
    /// </summary>
    public Place? PlaceOf(string meter, string circuit = MainCircuit)
    {
        if (!_meters.TryGetValue(meter, out Place? place) || circuit == MainCircuit)
        {
            return place;
        }

        return place.Board.Circuits.FirstOrDefault(candidate => Names.Same(candidate.Name, circuit)) is { } named
            ? place with { Circuit = named }
            : null;
    }
}
