using FireRisk.Risk.Insulation;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using Microsoft.AspNetCore.Html;

namespace FireRisk.Web;

/// <summary>A state as it is shown: a tone, and the words that always go with it.</summary>
internal sealed record Look(Tone Tone, string Words)
{
    public IHtmlContent Badge => Ui.Badge(Tone, Words);
}

internal static class Looks
{
    public static Look Look(this Condition condition) => condition switch
    {
        Condition.Critical => new(Tone.Critical, "Critical"),
        Condition.Warning => new(Tone.Warning, "Warning"),
        Condition.Advisory => new(Tone.Advisory, "Advisory"),
        Condition.Faulty => new(Tone.Faulty, "Meter faulty"),
        Condition.Silent => new(Tone.Silent, "Silent"),
        Condition.Stale => new(Tone.Stale, "Stale"),
        Condition.CannotResolve => new(Tone.Unknown, "Cannot resolve"),
        Condition.Overdue => new(Tone.Stale, "Overdue"),
        Condition.Learning => new(Tone.Learning, "Learning"),
        Condition.Healthy => new(Tone.Good, "Healthy"),
        _ => new(Tone.Unknown, "No data"),
    };

    public static Look Look(this Severity severity) => severity switch
    {
        Severity.Advisory => Condition.Advisory.Look(),
        Severity.Warning => Condition.Warning.Look(),
        _ => Condition.Critical.Look(),
    };

    public static Look Look(this InsulationVerdict verdict) => verdict switch
    {
        InsulationVerdict.Good => new(Tone.Good, "Good"),
        InsulationVerdict.Fair => new(Tone.Neutral, "Fair"),
        InsulationVerdict.Wet => new(Tone.Warning, "Wet"),
        _ => new(Tone.Critical, "Failed"),
    };

    /// <summary>Whether a partial is being rendered into the printable report, where nothing can be clicked.</summary>
    public static bool IsOnPaper(this HttpContext context) => context.Features.Get<Reports.BuildingReport>() is not null;
}
