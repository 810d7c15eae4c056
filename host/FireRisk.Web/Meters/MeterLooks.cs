using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.Portfolio;

namespace FireRisk.Web.Meters;

internal sealed class MeterLooks(MonitoringSettings settings, TimeProvider clock)
{
    /// <summary>The instrument's own state. It is never green, which would be taken as a word on the wiring.</summary>
    public Look Of(ListedMeter listed) => listed.Meter switch
    {
        { Revoked: not null } when !listed.IsOnIt => new(Tone.Neutral, "Retired"),
        { Revoked: not null } => new(Tone.Silent, "Revoked"),
        var meter when meter.SelfTest == SelfTestState.Failed || meter.Fault is not null
            || listed.Condition == Condition.Faulty =>
            Condition.Faulty.Look(),
        var meter when settings.SilentFrom(meter) <= clock.GetUtcNow() => Condition.Silent.Look(),
        { CanSend: false } => new(Tone.Neutral, "Files only"),
        { LastSeen: null } => new(Tone.Unknown, "Never heard"),
        { Online: false } => new(Tone.Silent, "Offline"),
        _ => new(Tone.Neutral, "Connected"),
    };
}
