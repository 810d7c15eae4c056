using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Evidence.Samples;

namespace FireRisk.Service.Hazards.Instruments;

/// <summary>A source of samples that can show no joint: its fitness check has failed, or it cannot be understood.</summary>
internal sealed class FitnessHazard : Hazard
{
    private const string Headline = "The meter's samples are of no use, so this board's joints are not being watched.";

    public override string Name => "fitness";

    /// <summary>Its alerts are of <see cref="MeterHazard"/>'s kind.</summary>
    public override IReadOnlyList<AlertKind> Kinds => [];

    public override void Judge(BoardCase board)
    {
        foreach ((MeterRecord meter, Placement placement) in board.Meters.Where(fitted => fitted.Meter.Revoked is null))
        {
            var cause = Cause.OnBoard(AlertKind.MeterFault, board.Board.Id, $"{meter.Id} samples");
            board.Ends[cause] = "Its samples are of use again.";
            if (!placement.IsMain || meter.QuietMs is null
                || DeviceRecord.Find(board.Sql, meter.Id) is not { Unfit: { } reason } device)
            {
                continue;
            }

            board.Show(new Watch(Condition.Faulty, Headline));
            board.Report(new Finding(
                cause, Severity.Advisory, Headline, reason, "Open the meter's page, and mend its settings or its wiring.")
            {
                Since = device.UnfitSince ?? board.Now,
                EvidenceAt = meter.LastSeen ?? board.Now,
                GoesOn = true,
                IsAboutCircuit = false,
            });
        }
    }
}
