using FireRisk.Risk.Assessments;

namespace FireRisk.Web.Assessments;

/// <summary>What an assessment comes to, for somebody who reads no further.</summary>
internal static class PlainWords
{
    public static string Of(Assessment assessment) => $"{MainCause(assessment)} {BestRemedy(assessment)}".TrimEnd();

    private static string MainCause(Assessment assessment) => assessment.Causes switch
    {
        [] => "Nothing that is measured or described here raises the figure. What is not known is left out of it.",
        _ when assessment.AssumedShare > 0.5 =>
            "Most of this building's figure rests on assumptions, for want of measurements. They are listed below.",
        [var cause, ..] => $"The main cause is {Name(cause.Kind)} at {cause.Place}.",
    };

    private static string BestRemedy(Assessment assessment) =>
        assessment.Remedies.FirstOrDefault(remedy => !remedy.OutsideFigure) is { } best
        ? $"The best remedy is to {Name(best.Kind)} at {best.Place}."
        : "";

    private static string Name(CauseKind kind) => kind switch
    {
        CauseKind.Joint => "a heating joint",
        CauseKind.Overload => "overload",
        _ => "cable that a short circuit would overheat",
    };

    private static string Name(RemedyKind kind) => kind switch
    {
        RemedyKind.RepairJoint => "repair the joint",
        RemedyKind.RelieveOverload => "lessen the load",
        RemedyKind.ServiceProtection => "service the protection",
        RemedyKind.FitRcd => "fit an RCD",
        RemedyKind.ChangeBreaker => "change the breaker",
        _ => "replace cable",
    };
}
