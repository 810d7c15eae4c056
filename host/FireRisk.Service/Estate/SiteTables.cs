using System.Text.Json;
using System.Text.Json.Nodes;
using FireRisk.Files.Sites.Outlines;
using FireRisk.Protocol;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Estate;

/// <summary>The described places as they were read from the tables, as an outline that can be changed and written back.</summary>
internal sealed class SiteTables
{
    private readonly Sql _sql;
    private readonly Dictionary<long, PlaceRow> _rows;
    private readonly Dictionary<long, PlaceOutline> _outlines = [];
    private readonly SiteRow _site;

    public SiteTables(Sql sql)
    {
        _sql = sql;
        _site = SiteRow.Read(sql);
        List<PlaceRow> rows =
            sql.Query<PlaceRow>(
                "SELECT * FROM places WHERE building_id <> 0 AND merged_into IS NULL ORDER BY kind, position, id");
        _rows = rows.ToDictionary(row => row.Id);
        Describe(Outline, _site.Description, _site.Comments);
        foreach (PlaceRow row in rows)
        {
            PlaceOutline parent = row.Kind == PlaceKind.Building ? Outline : _outlines[row.ParentId];
            PlaceOutline place = _outlines[row.Id] = parent.Add(row.Name);
            (place.Id, place.Retired) = (row.Id, row.Retired);
            Describe(place, row.Description, row.Comments);
        }

        foreach (PlaceRow row in rows.Where(row => row.FedBy is not null))
        {
            (_outlines[row.Id].FedBy, _outlines[row.Id].Via) = (Find(row.FedBy), Find(row.Via));
        }

        foreach ((string meter, long place) in sql.Query<(string, long)>(
            $"SELECT meter, place_id FROM placements WHERE ended IS NULL AND channel = '{Reading.MainCircuit}'"))
        {
            Find(place)?.Meter = meter;
        }
    }

    public PlaceOutline Outline { get; } = new(PlaceKind.Site, "");

    public PlaceOutline? Find(long? id) => id is null ? null : _outlines.GetValueOrDefault(id.Value);

    /// <summary>Writes what differs, apart from the meters, and gives new places their ids.</summary>
    /// <returns>The places that are new or changed. A new position or comment is no change.</returns>
    public List<(PlaceRow? Before, PlaceRow After)> Save()
    {
        long nextId = Places.NextId(_sql);
        foreach (PlaceOutline place in Outline.All().Skip(1).Where(place => place.Id == 0))
        {
            place.Id = nextId++;
            _outlines[place.Id] = place;
        }

        List<(PlaceRow?, PlaceRow)> changes = [];
        List<PlaceRow> added = [];
        List<PlaceRow> updated = [];
        foreach ((int position, PlaceOutline place) in Outline.All().SelectMany(parent => parent.Children.Index()))
        {
            PlaceRow? before = _rows.GetValueOrDefault(place.Id);
            PlaceRow after = RowOf(place, before);
            if (after != before)
            {
                after = after with { Revision = after.Revision + 1 };
                changes.Add((before, after));
            }

            after = after with { Position = position, Comments = JsonSerializer.Serialize(place.Comments) };
            if (after != before)
            {
                (before is null ? added : updated).Add(after);
            }
        }

        _sql.Execute(Places.Insert, added);
        _sql.Execute(
            """
            UPDATE places SET parent_id = @ParentId, building_id = @BuildingId, name = @Name, position = @Position,
                description = @Description, comments = @Comments, fed_by = @FedBy, via = @Via,
                revision = @Revision, retired = @Retired
            WHERE id = @Id
            """,
            updated);
        return changes;
    }

    /// <summary>Writes the site's own keys, and tells every host to read the site again.</summary>
    /// <returns>Whether those keys have changed.</returns>
    public bool SaveSite()
    {
        string description = Outline.Keys.ToJsonString();
        bool changed = description != _site.Description;
        SiteRow site = _site with
        {
            Revision = _site.Revision + (changed ? 1 : 0),
            Description = description,
            Comments = JsonSerializer.Serialize(Outline.Comments),
        };
        site.SaveAsNextVersion(_sql);
        return changed;
    }

    private static void Describe(PlaceOutline place, string description, string comments)
    {
        place.Keys = JsonNode.Parse(description)!.AsObject();
        place.Comments = JsonSerializer.Deserialize<Dictionary<string, string>>(comments)!;
    }

    private static PlaceRow RowOf(PlaceOutline place, PlaceRow? before) => (before ?? new PlaceRow { Name = "" }) with
    {
        Id = place.Id,
        Kind = place.Kind,
        ParentId = place.Parent!.Id,
        BuildingId = place.Building.Id,
        Name = place.Name,
        Description = place.Keys.ToJsonString(),
        FedBy = place.FedBy?.Id,
        Via = place.Via?.Id,
        Retired = place.Retired,
    };
}
