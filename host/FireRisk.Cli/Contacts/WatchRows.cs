using FireRisk.Risk.Contacts;
using FireRisk.Risk.Sections;
using FireRisk.Risk.Watching;

namespace FireRisk.Cli.Contacts;

/// <summary>A finding that began or became more severe. Only a joint has a pattern, ohms, watts and days.</summary>
internal sealed record AlertRow(
    string Meter, string Circuit, DateTimeOffset Time, string Kind, ContactSeverity Severity, GrowthPattern? Pattern,
    double? ExcessOhm, double? Watts, double? DaysToLimit, string Evidence)
{
    public static AlertRow Of(WatchedCircuit source, ContactAlert alert) => new(
        source.Meter, source.Circuit, alert.Time, WatchFinding.JointKind, alert.Severity, alert.Pattern, alert.ExcessOhm,
        alert.Watts, alert.DaysToLimit, alert.Evidence);

    public static AlertRow Of(DateTimeOffset time, WatchFinding finding) => new(
        finding.Point, WatchedCircuit.Main, time, finding.Kind, finding.Severity, finding.Joint?.Pattern,
        finding.Joint?.ExcessOhm,
        finding.Joint?.Watts, finding.Joint?.DaysToLimit, finding.Summary);

    public string[] Cells() =>
        [$"{Time.UtcDateTime:yyyy-MM-dd HH:mm}", WatchedCircuit.NameOf(Meter, Circuit), $"{Severity}".ToLowerInvariant(),
            Evidence];
}

/// <summary>A meter as it stands at the end, judged by its loop or by its section.</summary>
internal sealed record MeterRow(
    string Meter, string Circuit, ContactState State, ContactSeverity? Severity, long Readings, double? BaselineOhm,
    double? NoiseOhm, double? OhmPerKelvin, double? ExcessOhm, double? ExcessUncertaintyOhm, double? Watts,
    double? SmallestDetectableWatts, string Summary)
{
    private double WattsUncertainty { get; init; }

    public static MeterRow Of(WatchedCircuit source)
    {
        ContactStatus status = source.Detector.Status;
        double? Learned(double value) => status.State == ContactState.Learning ? null : value;
        return new MeterRow(
            source.Meter, source.Circuit, status.State, status.Severity, status.Readings, Learned(status.BaselineOhm),
            Learned(status.NoiseOhm), Learned(status.OhmPerKelvin), Learned(status.ExcessOhm),
            Learned(status.ExcessUncertaintyOhm),
            Learned(status.Watts), Learned(status.SmallestDetectableWatts), status.Summary)
        {
            WattsUncertainty = status.WattsUncertainty,
        };
    }

    public static MeterRow Of(Section section, JointStatus? joint, long samples)
    {
        ContactState state = section.State switch
        {
            SectionState.Healthy => ContactState.Healthy,
            SectionState.Alarm => ContactState.Alarm,
            SectionState.Learning => ContactState.Learning,
            _ => ContactState.CannotResolve,
        };
        return new MeterRow(
            section.Point, WatchedCircuit.Main, state, section.Severity, samples, null, null, null, joint?.ExcessOhm,
            joint?.UncertaintyOhm, joint?.Watts, section.SmallestOhm * section.RatedAmps * section.RatedAmps, section.Summary);
    }

    public string Remark() => $"{WatchedCircuit.NameOf(Meter, Circuit)}: {Summary}";

    public string[] Cells()
    {
        string name = WatchedCircuit.NameOf(Meter, Circuit);
        if (State == ContactState.Learning)
        {
            return [name, "still learning", "", "", "", "", ""];
        }

        return
        [
            name,
            State == ContactState.CannotResolve ? "cannot resolve" : $"{(object?)Severity ?? State}".ToLowerInvariant(),
            $"{BaselineOhm:0.000} Ω",
            $"{NoiseOhm * 1000:0.0} mΩ",
            $"{ExcessOhm * 1000:+0;-0;0} ± {Math.Max(1, (ExcessUncertaintyOhm ?? 0) * 1000):0} mΩ",
            $"{Watts:0.0} ± {WattsUncertainty:0.0} W",
            $"{SmallestDetectableWatts:0.0} W",
        ];
    }
}

/// <summary>One joint.</summary>
internal sealed record FindingRow(
    RisePlace Place, string Meter, string? Upstream, IReadOnlyList<string> Meters, double ExcessOhm, ContactSeverity Severity,
    string Advice, string? Conductor)
{
    public static FindingRow Of(RiseFinding finding) => new(
        finding.Place, finding.Meter, finding.Upstream, finding.Meters, finding.ExcessOhm, finding.Severity, finding.Advice,
        null);

    public static FindingRow Of(WatchFinding finding, JointStatus joint, bool hasNeighbour)
    {
        RisePlace withoutUpstream = hasNeighbour ? RisePlace.Branch : RisePlace.SupplyOrBranch;
        return new FindingRow(
            joint.Upstream is null ? withoutUpstream : RisePlace.Circuit, finding.Point, joint.Upstream, finding.Points,
            joint.ExcessOhm, finding.Severity, $"{joint.Where}. {finding.Action}", finding.Conductor?.ToString());
    }
}

/// <summary>A danger that is not a joint's resistance.</summary>
internal sealed record HazardRow(
    string Kind, string Meter, IReadOnlyList<string> Meters, ContactSeverity Severity, string? Conductor, DateTimeOffset Since,
    string Evidence, string Advice)
{
    public static HazardRow Of(WatchFinding finding) => new(
        finding.Kind, finding.Point, finding.Points, finding.Severity, finding.Conductor?.ToString(), finding.Since,
        finding.Summary, finding.Action);
}

/// <summary>A section. On three phases its figures are those of the highest.</summary>
internal sealed record SectionRow(
    string? Upstream, string Meter, double? Ohm, double? Low, double? High, string Name, string? ComparedWith, SectionState State,
    ContactSeverity? Severity, double? SmallestDetectableOhm, double RatedAmps, double CarriedAmps,
    IReadOnlyList<PhaseRow> Phases,
    string Summary)
{
    public static SectionRow Of(Section section) => new(
        section.Upstream, section.Point, section.Highest?.Ohm, section.Highest?.Low, section.Highest?.High, section.Name,
        section.ComparedWith, section.State, section.Severity, section.SmallestOhm, section.RatedAmps, section.CarriedAmps,
        [.. section.Phases.Select(
            phase => new PhaseRow(phase.Phase > 0 ? $"L{phase.Phase}" : null, phase.Ohm, phase.Low, phase.High))],
        section.Summary);

    public string[] Cells() =>
    [
        Name,
        string.Join(' ', Phases.Select(phase => phase.Phase)),
        State == SectionState.CannotResolve ? "cannot resolve" : $"{(object?)Severity ?? State}".ToLowerInvariant(),
        Ohm is { } ohm ? Words.Milliohms(ohm) : "",
        Low is { } low ? $"{Words.Figure(low * 1000)} to {Words.Milliohms(High!.Value)}" : "",
        SmallestDetectableOhm is { } smallest ? Words.Milliohms(smallest) : "",
    ];
}

internal sealed record PhaseRow(string? Phase, double Ohm, double Low, double High);

internal sealed record MessageRow(string Meter, MessageKind Kind, string Text);
