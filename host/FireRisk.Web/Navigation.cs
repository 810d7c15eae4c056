using FireRisk.Service.People;
using FireRisk.Service.Portfolio;

namespace FireRisk.Web;

internal enum Menu
{
    /// <summary>The tabs: the few pages that are used every day.</summary>
    Main,

    /// <summary>The menu at the top right.</summary>
    More,
}

/// <summary>A link in the navigation. A feature registers each of its own as a singleton.</summary>
internal sealed record NavEntry(string Label, string Path, int Order, Menu Menu = Menu.More, Role Role = Role.Viewer);

internal enum Slot
{
    /// <summary>On a building's page; the model is the building's name.</summary>
    Building,

    /// <summary>
    /// In a building's printable report, which has no forms, links or scripts; the model is the building's name.
    /// </summary>
    Report,

    /// <summary>On a board's page, below its circuits; the model is its <see cref="BoardSummary.Key"/>.</summary>
    Board,

    /// <summary>On a meter's page; the model is the meter's id.</summary>
    Meter,

    /// <summary>At the foot of the menu at the top right; no model.</summary>
    Account,

    /// <summary>Above the overview, for trouble that is no board's, such as mail that cannot be sent; no model.</summary>
    Overview,
}

/// <summary>A partial view that a feature adds to one of the dashboard's pages. Registered as a singleton.</summary>
internal sealed record PageSection(Slot Slot, string Partial, int Order = 0);
