using FireRisk.Risk.Insulation;

namespace FireRisk.Field.Commissioning;

/// <summary>How each pair of a board is tested and judged.</summary>
/// <param name="Seconds">The longest that a test runs.</param>
internal sealed record InsulationRequest(int Volts, int Seconds, InsulationCriteria Criteria)
{
    /// <summary>Under this R60 the pair has failed, whatever the next nine minutes would show.</summary>
    public long FailedKiloOhm => (long)Math.Floor(1000 * Criteria.LimitMegaohm);

    /// <summary>From this R60 upwards, the ratios say nothing of house wiring.</summary>
    public long AmpleKiloOhm => (long)Math.Ceiling(1000 * Criteria.LimitMegaohm * FieldPractice.AmpleMargin);
}
