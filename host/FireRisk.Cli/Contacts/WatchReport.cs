using FireRisk.Risk.Contacts;
using FireRisk.Risk.Sections;
using FireRisk.Risk.Watching;

namespace FireRisk.Cli.Contacts;

/// <summary>What a history has shown: the alerts in time order, each meter as it stands at the end, and where to look.</summary>
internal sealed class WatchReport
{
    private readonly MeterRow[] _loops;

    public WatchReport(IReadOnlyList<WatchedCircuit> circuits)
    {
        Alerts = [.. circuits.SelectMany(circuit => circuit.Alerts.Select(alert => AlertRow.Of(circuit, alert)))
            .OrderBy(row => row.Time)];
        Meters = _loops = [.. circuits.Select(MeterRow.Of)];
        Findings =
        [
            .. circuits.Where(circuit => circuit.Place is not null).GroupBy(circuit => circuit.Place!.Building.Name)
                .SelectMany(Locate).Select(FindingRow.Of),
        ];
    }

    public IReadOnlyList<AlertRow> Alerts { get; private set; }

    public IReadOnlyList<MeterRow> Meters { get; private set; }

    public IReadOnlyList<FindingRow> Findings { get; private set; }

    public IReadOnlyList<SectionRow> Sections { get; private set; } = [];

    public IReadOnlyList<HazardRow> Hazards { get; private set; } = [];

    public IReadOnlyList<MessageRow> Messages { get; private set; } = [];

    public static WatchReport Of(SampleReplay replay)
    {
        WatchFinding[] findings = [.. replay.Findings];
        Section[] sections = [.. replay.Watches.SelectMany(watch => watch.Sections)];
        WatchFinding[] joints = [.. findings.Where(finding => finding.Joint is not null)];

        // A joint that a comparison has placed is not told a second time from the meter's whole loop.
        var report = new WatchReport(
            [.. replay.Loops.Where(loop => !joints.Any(joint => joint.Points.Contains(loop.Meter)))
                .OrderBy(loop => loop.Name, StringComparer.Ordinal)]);
        Dictionary<string, long> counts = replay.Counts;
        IEnumerable<MeterRow> judged = sections.ExceptBy(report.Meters.Select(row => row.Meter), section => section.Point)
            .Select(section => MeterRow.Of(
                section, joints.FirstOrDefault(joint => joint.Joint!.Beyond.Contains(section.Point))?.Joint,
                counts.GetValueOrDefault(section.Point)));
        bool HasNeighbour(WatchFinding joint) =>
            sections.Any(section => section.Point == joint.Point && section.ComparedWith is not null);

        report.Alerts = [.. report.Alerts.Concat(replay.Alerts.Select(alert => AlertRow.Of(alert.Time, alert.Finding)))
            .OrderBy(row => row.Time)];
        report.Meters = [.. report.Meters.Concat(judged).OrderBy(row => row.Meter, StringComparer.Ordinal)];
        report.Findings =
            [.. report.Findings, .. joints.Select(joint => FindingRow.Of(joint, joint.Joint!, HasNeighbour(joint)))];
        report.Sections = [.. sections.Where(section => section.Highest is not null).Select(SectionRow.Of)];
        report.Hazards = [.. findings.Except(joints).Select(HazardRow.Of)];
        report.Messages =
            [.. replay.Watches.SelectMany(watch => watch.Messages)
                .Select(message => new MessageRow(message.Point, message.Kind, message.Text))];
        return report;
    }

    public void Describe(Terminal terminal)
    {
        if (Alerts.Count == 0)
        {
            terminal.Line("No alerts.");
        }
        else
        {
            terminal.Table(["Time (UTC)", "Meter", "Severity", "What was seen"], Alerts.Select(alert => alert.Cells()));
        }

        if (_loops.Length > 0)
        {
            terminal.Line();
            terminal.Table(
                ["Meter", "State", "Baseline", "Noise", "Excess", "Heating", "Would show"], _loops.Select(row => row.Cells()));
        }

        if (Sections.Count > 0)
        {
            terminal.Line();
            terminal.Table(
                ["Section", "Phase", "State", "Resistance", "95 % interval", "Would show"], Sections.Select(row => row.Cells()));
        }

        string[] remarks =
        [
            .. Meters.Where(row => row.State is ContactState.Learning or ContactState.CannotResolve).Select(row => row.Remark()),
            .. Messages.Select(message => message.Text),
            .. Findings.Select(finding => $"Where to look: {finding.Advice}"),
            .. Hazards.Select(hazard => $"{hazard.Meter}, {hazard.Kind}: {hazard.Advice}"),
        ];
        if (remarks.Length > 0)
        {
            terminal.Line();
            terminal.Line(string.Join('\n', remarks));
        }
    }

    // A meter that has stopped reporting cannot vouch for its wiring. One on a board is upstream of that board's circuits.
    private static IEnumerable<RiseFinding> Locate(IEnumerable<WatchedCircuit> building)
    {
        DateTimeOffset? lately = building.Max(circuit => circuit.Detector.Status.LastReading)?.AddDays(-3);
        return RiseLocator.Locate([.. building.Select(circuit => new WiredMeter(
            circuit.Name,
            circuit.Place!.UpstreamMeter,
            circuit.Detector.Severity is null && circuit.Detector.Status.LastReading < lately
                ? default
                : circuit.Detector.Rise))]);
    }
}
