using FireRisk.Files.Sites.Outlines;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Editing;

/// <summary>How a file is laid over the site.</summary>
internal sealed record SiteImportOptions
{
    /// <summary>A register may be of a part of the site, and has no column for most keys.</summary>
    public static SiteImportOptions ForRegister { get; } = new() { KeepUnstatedKeys = true, KeepLeftOut = true };

    /// <summary>Lets places that have a history be retired by being left out.</summary>
    public bool Retire { get; init; }

    public bool DryRun { get; init; }

    /// <summary>For a table, which cannot hold every key: those that it does not state stay as they are.</summary>
    public bool KeepUnstatedKeys { get; init; }

    /// <summary>For a file about a part of the site: the places that it leaves out stay.</summary>
    public bool KeepLeftOut { get; init; }

    /// <summary>The version that was edited. The import is refused if somebody has saved another since.</summary>
    public long? Replacing { get; init; }

    /// <summary>What a refusal tells the user to do in order to set <see cref="Retire"/>.</summary>
    public string HowToRetire { get; init; } = "add --retire";
}

/// <summary>Makes the site what a file says, and keeps each place's history through whatever it is now called.</summary>
internal sealed class SiteImport(Database database, SiteStore sites, TimeProvider clock)
{
    private const int MostNamed = 5;

    /// <param name="file">What an error calls the text.</param>
    /// <exception cref="InputException">The text is not a valid description.</exception>
    public SiteChanges Run(string yaml, string file = "site", string who = "FireRisk", SiteImportOptions? options = null) =>
        Run(OutlineReader.Parse(yaml, file), who, options ?? new SiteImportOptions());

    public SiteChanges Run(PlaceOutline given, string who, SiteImportOptions options)
    {
        return options.DryRun ? database.Rehearse(Import) : database.Write(Import);

        SiteChanges Import(Sql sql)
        {
            if (options.Replacing is { } edited && edited != SiteRow.Read(sql).Version)
            {
                throw new RefusalException(
                    "Somebody else has changed the site meanwhile. Open it again, and repeat your change.");
            }

            var edit = new SiteEdit(sql, sites, new Signature(who, clock.GetUtcNow()));
            Dictionary<PlaceOutline, string> fitted =
                edit.Site.All().Where(place => place.Meter is not null).ToDictionary(place => place, place => place.Meter!);
            List<PlaceOutline> leftOut = new OutlineOverlay(edit.Site, given, options).Lay();
            RequireNoReplacedMeter(sql, fitted);
            if (!options.Retire)
            {
                RequireNoHistory(sql, leftOut, options);
            }

            leftOut.ForEach(edit.Retire);
            return edit.Save();
        }
    }

    // A file from before a replacement would leave the board with a meter that cannot connect.
    private static void RequireNoReplacedMeter(Sql sql, Dictionary<PlaceOutline, string> fitted)
    {
        foreach ((PlaceOutline place, string present) in fitted)
        {
            if (place.Meter is { } named && named != present && MeterRegistry.Find(sql, present) is { CanSend: true }
                && Placements.Of(sql, named) is [.., { Ended: not null } last] && last.PlaceId == place.Id
                && MeterRegistry.Find(sql, named) is not { CanSend: true })
            {
                throw new RefusalException(
                    $"Nothing was changed. The meter {named} of {place.Path} has been replaced by {present}. "
                    + $"Write {present} there.");
            }
        }
    }

    private static void RequireNoHistory(Sql sql, List<PlaceOutline> leftOut, SiteImportOptions options)
    {
        HashSet<long> measured = [.. sql.Query<long>("SELECT place_id FROM points")];
        List<PlaceOutline> kept =
            leftOut.FindAll(place => place.All().Any(part => part.Retired is null && measured.Contains(part.Id)));
        if (kept.Count > 0)
        {
            string more = kept.Count > MostNamed ? $" and {kept.Count - MostNamed} more" : "";
            string named = string.Join("; ", kept.Take(MostNamed).Select(place => place.Path));
            throw new RefusalException(
                $"Nothing was changed. These have a history, and are left out: {named}{more}. "
                + $"To rename a place, keep its id. To retire them and close their alerts, {options.HowToRetire}.");
        }
    }
}
