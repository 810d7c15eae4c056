using static FireRisk.Risk.Digits;
using static FireRisk.Risk.Insulation.InsulationVerdict;

namespace FireRisk.Risk.Insulation;

/// <summary>The conventional reading of an insulation test, for house wiring. The first rule that applies decides.</summary>
internal static class FieldPractice
{
    /// <summary>From this many times the limit, flat ratios are those of sound PVC, and a short test is enough.</summary>
    public const double AmpleMargin = 50;

    // Under this many times the limit, no ratio makes a pass good.
    private const double ThinMargin = 20;

    private const double GoodPolarisation = 4;
    private const double LeastFall = 0.1;

    // Above this the current is a few hundred nanoamperes at most, and its ratios are noise.
    private const double RatiosMeaninglessMegaohm = 5000;

    public static (InsulationVerdict Verdict, string Reason) Judge(
        InsulationTest test, InsulationState state, InsulationCriteria criteria)
    {
        InsulationResistance r60 = test.R60;
        string limit = $"the limit of {Three(criteria.LimitMegaohm)} MΩ";
        if (r60.Megaohm < criteria.LimitMegaohm)
        {
            return (Failed, r60.IsLowerBound ? $"A reading of {r60} does not prove {limit}." : $"{r60} is under {limit}.");
        }

        string meets = $"{(r60.IsLowerBound ? $"A reading {r60}" : r60)} meets {limit}";
        if (Fell(r60, test.R600, criteria))
        {
            return (Failed, $"{meets}, but it fell to {test.R600} in ten minutes: K_pol is under 1.");
        }

        if (Fell(test.R15 ?? test.R30, r60, criteria))
        {
            return (Wet, $"{meets}, but a fall from {test.R15 ?? test.R30} in the first minute means moisture.");
        }

        double margin = r60.Megaohm / criteria.LimitMegaohm;
        if (margin >= AmpleMargin || r60.Megaohm >= RatiosMeaninglessMegaohm)
        {
            return (Good, $"{meets}, with a wide margin.");
        }

        if (r60.IsLowerBound)
        {
            return (Fair, $"{meets}; the tester's range is too short to say more.");
        }

        if (Flatness(state, criteria) is { } sign)
        {
            return (Wet, $"{meets}, but {sign} means moisture.");
        }

        if (margin < ThinMargin)
        {
            return (Fair, $"{meets}, but by less than {ThinMargin} times.");
        }

        return test.R600 switch
        {
            null => (Fair, $"{meets}; only a ten-minute test can show that it is good."),
            { } r600 when r600.Megaohm / r60.Megaohm > GoodPolarisation => (Good, $"{meets}, and K_pol is over 4."),
            { IsLowerBound: true } => (Fair, $"{meets}; K_pol is unknown, as the last reading was over range."),
            _ => (Fair, $"{meets}; K_pol is {Three(state.KPol!.Value)}, and good is over 4."),
        };
    }

    // The errors of the two readings add in quadrature.
    private static bool Fell(InsulationResistance? earlier, InsulationResistance? later, InsulationCriteria criteria)
    {
        if (earlier is not { } from || later is not { IsLowerBound: false, Megaohm: < RatiosMeaninglessMegaohm } to)
        {
            return false;
        }

        double uncertainty = criteria.Tolerance * double.Hypot(from.Megaohm, to.Megaohm);
        return from.Megaohm - to.Megaohm > Math.Max(uncertainty, LeastFall * from.Megaohm);
    }

    // Absorption follows a power of time, so R60/R30 is about the square root of R60/R15.
    private static string? Flatness(InsulationState state, InsulationCriteria criteria) => state switch
    {
        { KAbs: { } kAbs } => kAbs < criteria.WetBelow ? $"a K_abs of {Three(kAbs)}" : null,
        { Dar: { } dar } => dar < Math.Sqrt(criteria.WetBelow) ? $"an R60/R30 of {Three(dar)}" : null,
        { KPol: { } kPol } => kPol < criteria.WetBelow ? $"a K_pol of {Three(kPol)}" : null,
        _ => null,
    };
}
