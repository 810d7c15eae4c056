using FireRisk.Risk.ShortCircuits;
using FireRisk.Risk.Sites;

namespace FireRisk.Risk.Assessments;

/// <param name="Assumed">Whether its loop resistance, a length or some of its insulation is a default.</param>
internal sealed record SurveyedCircuit(Place Place, Wiring Wiring, bool Assumed)
{
    public IReadOnlyList<SectionFault> Faults { get; } = [.. Wiring.Faults()];
}

/// <summary>
/// Gives each circuit of a building its loop resistance, RCD cover and insulation, and sums their short-circuit hazard.
/// </summary>
internal sealed class WiringSurvey
{
    private const double TtEarthPathOhm = 50;

    private readonly Evidence _evidence;
    private readonly InsulationSurvey _insulation;

    public WiringSurvey(Evidence evidence, InsulationSurvey insulation)
    {
        _evidence = evidence;
        _insulation = insulation;
        Circuits = [.. evidence.Places.Where(place => place.Circuit is null).SelectMany(Survey)];
        Wiring[] wiring = [.. Circuits.Select(circuit => circuit.Wiring)];
        Hazard = ShortCircuitHazard.Of(wiring);
        WithoutRcds = wiring.Any(each => each.Rcd)
            ? ShortCircuitHazard.Of([.. wiring.Select(each => each with { Rcd = false })])
            : Hazard;
    }

    public IReadOnlyList<SurveyedCircuit> Circuits { get; }

    public ShortCircuitHazard Hazard { get; }

    public ShortCircuitHazard WithoutRcds { get; }

    public IEnumerable<Cause> Causes() =>
        Circuits.Where(circuit => circuit.Faults.Any(fault => fault.WeightedMetres > 0)).Select(circuit =>
        {
            Circuit wired = circuit.Wiring.Circuit;
            double metres = circuit.Faults.GroupBy(fault => fault.Kind).Max(kind => kind.Sum(fault => fault.UnprotectedMetres));
            double length = wired.Sections.Sum(section => section.Metres);
            string text = $"A short circuit on {Digits.Three(metres)} m of its {Digits.Three(length)} m overheats the cable "
                + $"before the {wired.Breaker.Name} trips{(circuit.Wiring.Rcd ? "" : ", and there is no RCD")}";
            return new Cause(CauseKind.ShortCircuit, circuit.Place.Name, text, Alone(circuit.Faults), circuit.Assumed);
        });

    /// <summary>The building's hazard if these were its only faults.</summary>
    public double Alone(IEnumerable<SectionFault> faults) =>
        Chance.Any(faults.GroupBy(fault => fault.Kind).Select(kind => kind.Sum(fault => fault.WeightedMetres) / Hazard.Metres));

    private IEnumerable<SurveyedCircuit> Survey(Place board)
    {
        Place[] places = [.. board.Board.Circuits.Select(circuit => board with { Circuit = circuit })];
        foreach (Place bare in places.DefaultIfEmpty(board).Where(place => place.Circuit is not { Sections.Count: > 0 }))
        {
            _evidence.Assume("No cable described: its short-circuit hazard is left out", bare.Name);
        }

        foreach (Place place in places.Where(place => place.Circuit!.Sections.Count > 0))
        {
            Circuit circuit = place.Circuit!;
            (double loopOhm, bool measured) = FromFarEnd(place) is { } own ? (own, true) : LoopAt(board);
            bool rcd = WiringDefects.HasRcd(place);
            bool lengthAssumed = circuit.Sections.Any(section => section.LengthAssumed);
            if (lengthAssumed)
            {
                _evidence.Assume($"No cable length: {CableSection.AssumedMetres} m is taken", place.Name);
            }

            double[] scales = [.. circuit.Sections.Select(section => _insulation.Scale(place, section))];
            yield return new SurveyedCircuit(
                place,
                new Wiring(circuit, loopOhm, rcd, scales, SettingsAt(board)),
                lengthAssumed || !measured || !circuit.Sections.All(section => _insulation.IsTested(place, section)));
        }
    }

    private SiteSettings SettingsAt(Place board)
    {
        if (_evidence.Settings.EarthPathOhm > 0 || !WiringDefects.IsTt(board))
        {
            return _evidence.Settings;
        }

        _evidence.Assume($"TT earthing with no earth_path_ohm: {TtEarthPathOhm} Ω is taken", board.Name);
        return _evidence.Settings with { EarthPathOhm = TtEarthPathOhm };
    }

    // All that a far-end measurement shows beyond the described cable, a bad joint included, is put ahead of the circuit.
    private double? FromFarEnd(Place place)
    {
        double? ahead = _evidence[place].LoopOhm - Wiring.CableLoopOhm(place.Circuit!);
        if (ahead <= 0)
        {
            _evidence.Assume("The measured loop is less than that of the described cable alone, so it is not used", place.Name);
        }

        return ahead > 0 ? ahead : null;
    }

    private (double Ohm, bool Measured) LoopAt(Place board)
    {
        double cable = 0;
        foreach (Place place in board.Upstream.Prepend(board))
        {
            if (_evidence[place].LoopOhm is { } ohm)
            {
                if (!ReferenceEquals(place, board))
                {
                    _evidence.Assume(
                        "Loop resistance not measured: the one upstream is taken, with the described cable", board.Name);
                }

                return (ohm + cable, true);
            }

            cable += place.Circuit is { } feeder ? Wiring.CableLoopOhm(feeder) : 0;
        }

        double supply = _evidence.Settings.SupplyLoopOhm;
        _evidence.Assume($"Loop resistance not measured: {Digits.Three(supply)} Ω is taken for the supply", board.Name);
        return (supply + cable, false);
    }
}
