using System.ComponentModel;
using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.Portfolio;

namespace FireRisk.Web.Api.Resources;

[Description("An instrument. What it reports about itself is null until its first status.")]
internal sealed class ApiMeter(ListedMeter listed)
{
    private readonly MeterRecord _meter = listed.Meter;

    public string Id => _meter.Id;

    public string Building => listed.Board.Building;

    [Description("The board that it is on, or was on last.")]
    public string Board => listed.Board.Name;

    public long BuildingId => listed.Board.BuildingId;

    public long BoardId => listed.Board.Id;

    [Description("The condition of its board. Only healthy means that nothing is wrong.")]
    public Condition Condition => listed.Condition;

    public DateTime Added => _meter.Added.UtcDateTime;

    public DateTime? Revoked => _meter.Revoked?.UtcDateTime;

    public DateTime? LastSeen => _meter.LastSeen?.UtcDateTime;

    public string? Firmware => _meter.Firmware;

    [Description("Null when the meter has not reported a self-test.")]
    public bool? SelfTestPassed =>
        _meter.SelfTest switch { SelfTestState.Passed => true, SelfTestState.Failed => false, _ => null };

    [Description("Its main channel's latest sample on each phase. Only for one meter, and for those who manage its building.")]
    public IReadOnlyList<ApiLiveSample>? Latest { get; init; }

    public string? Fault => _meter.Fault;

    public DateTime? Calibrated => _meter.Calibrated?.UtcDateTime;

    public DateTime? CalibrationDue => _meter.CalibrationDue?.UtcDateTime;

    [Description("Readings that wait in the meter to be sent.")]
    public long? Outbox => _meter.StatusAt is null ? null : _meter.Outbox;

    [Description("Readings that the meter dropped while its memory was full.")]
    public long? Dropped => _meter.StatusAt is null ? null : _meter.Dropped;
}
