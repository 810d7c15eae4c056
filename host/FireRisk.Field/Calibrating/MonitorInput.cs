using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Monitoring;

namespace FireRisk.Field.Calibrating;

/// <summary>A voltage or a clamp that a ready-made board has in use.</summary>
/// <param name="Number">Of the voltage input or the clamp, from 1.</param>
/// <param name="Name">In a record.</param>
internal sealed record MonitorInput(Measurand Measurand, int Number, Channel Channel, string Name, bool IsResidual = false)
{
    public static IReadOnlyList<MonitorInput> AllOf(MonitorSettings wiring)
    {
        List<MonitorInput> inputs = [];
        for (int i = 0; i < wiring.Phases; i++)
        {
            string name = wiring.Phases == 1 ? "mains voltage" : $"voltage L{i + 1}";
            inputs.Add(new MonitorInput(Measurand.MainsVoltage, i + 1, MonitorChannels.Voltage(i), name));
        }

        foreach ((int i, ClampSetting clamp) in wiring.Clamps.Index().Where(entry => !entry.Item.IsOff))
        {
            inputs.Add(new MonitorInput(Measurand.Current, i + 1, MonitorChannels.Clamp(i), $"clamp {i + 1}", clamp.IsResidual));
        }

        return inputs;
    }
}
