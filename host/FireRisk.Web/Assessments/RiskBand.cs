namespace FireRisk.Web.Assessments;

/// <summary>A building's figure as a word. The figure only ranks, and as a number it reads as a forecast.</summary>
internal static class RiskBand
{
    // Ours: a band is a factor of ten. One board of which nothing is known has a figure of 0.017.
    public static Look Of(double? risk, double? assumedShare) => risk switch
    {
        null => new(Tone.Unknown, "Not known"),
        _ when assumedShare > 0.5 => new(Tone.Unknown, "Mostly assumed"),
        >= 0.1 => new(Tone.Warning, "High"),
        >= 0.01 => new(Tone.Advisory, "Raised"),
        >= 0.001 => new(Tone.Neutral, "Moderate"),
        _ => new(Tone.Neutral, "Low"),
    };
}
