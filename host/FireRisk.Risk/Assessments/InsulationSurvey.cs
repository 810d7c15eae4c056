using FireRisk.Risk.Insulation;
using FireRisk.Risk.Sites;

namespace FireRisk.Risk.Assessments;

/// <summary>Finds the Q_c of every cable section of a building, from the nearest test that there is.</summary>
internal sealed class InsulationSurvey
{
    private const double ReferenceKAbs = 1.5, ReferenceKPol = 3;

    // Without a setting, for wiring that is laid new.
    private const double NewMegaohm = 100;

    private readonly Evidence _evidence;
    private readonly Dictionary<string, double> _tested = [];
    private readonly List<double> _published = [];
    private readonly List<string> _warnings = [];
    private readonly double _reference;
    private readonly double? _worst;

    public InsulationSurvey(Evidence evidence)
    {
        _evidence = evidence;
        _reference = Qc.Reference(evidence.Settings.InsulationCoefficient);
        foreach (Place place in evidence.Places)
        {
            Record(place.Name, evidence[place].Insulation);
            foreach (CableSection section in place.Circuit?.Sections ?? [])
            {
                Record(NameOf(place, section), section.Insulation);
            }
        }

        _worst = _tested.Count > 0 ? _tested.Values.Max() : null;
    }

    /// <summary>Q_c of all that was tested, together, as the method publishes it.</summary>
    public double? Published => _published.Count > 0 ? Qc.Combine(_published) : null;

    /// <summary>The same, with what is wet or failed counted as a ranking counts it.</summary>
    public double? Combined => _tested.Count > 0 ? Qc.Combine(_tested.Values) : null;

    /// <summary>Wet or failed insulation, which a low figure must not hide.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>Q_c/Q_c0 of new wiring.</summary>
    public double ScaleWhenNew => WithReferenceRatios(_evidence.Settings.NewInsulationMegaohm ?? NewMegaohm) / _reference;

    public static string NameOf(Place place, CableSection section) => $"{place.Name} / {section.Name}";

    /// <summary>Whether a test of the section, its circuit or its board covers it.</summary>
    public bool IsTested(Place place, CableSection section) => Own(place, section) is not null;

    /// <summary>Q_c/Q_c0.</summary>
    public double Scale(Place place, CableSection section)
    {
        if (Own(place, section) is { } own)
        {
            return own / _reference;
        }

        if (_evidence.Settings.SimplifiedInsulation && _worst is { } worst)
        {
            _evidence.Assume("Insulation not tested: the building's worst test stands for it", place.Name);
            return worst / _reference;
        }

        _evidence.Assume("Insulation not tested: that of the method's reference building, 0.2 MΩ, is taken", place.Name);
        return 1;
    }

    private double? Own(Place place, CableSection section) =>
        _tested.TryGetValue(NameOf(place, section), out double qc) || _tested.TryGetValue(place.Name, out qc)
        || _tested.TryGetValue(place.Board.Name, out qc)
            ? qc
            : null;

    private void Record(string name, InsulationTest? test)
    {
        if (test is null)
        {
            return;
        }

        var state = InsulationState.Of(test, _evidence.Settings.InsulationCriteria);
        if (state.Verdict >= InsulationVerdict.Wet)
        {
            _warnings.Add(
                $"Insulation at {name} {(state.Verdict == InsulationVerdict.Wet ? "is wet" : "has failed")}. {state.Reason}");
        }

        if (state.Qc is null)
        {
            _evidence.Assume("The insulation test gives no Q_c: its R60 is taken with K_abs = 1.5 and K_pol = 3", name);
        }

        double asIfDry = WithReferenceRatios(state.Resistance.Megaohm);
        double qc = state.Qc ?? asIfDry;
        _published.Add(qc);

        // Damp flattens the ratios, which lowers Q_c. It must never make a building look safer.
        _tested[name] = state.Verdict >= InsulationVerdict.Wet ? Math.Max(qc, Math.Max(_reference, asIfDry)) : qc;
    }

    private double WithReferenceRatios(double megaohm) =>
        megaohm > 0 ? Qc.Of(ReferenceKAbs, ReferenceKPol, megaohm, _evidence.Settings.InsulationCoefficient) : 1;
}
