using FireRisk.Meter.Calibrations;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>
    /// Where a monitor's inputs are in a calibration. The first voltage and clamp have the analyser's places, and the others
    /// have those of its insulation channels. These are stored in flash: never change them.
    /// </summary>
    internal static class MonitorChannels
    {
        public static Channel Voltage(int index) => index == 0 ? Channel.MainsVoltage : Channel.TestVoltage + (index - 1);

        public static Channel Clamp(int index) => index == 0 ? Channel.Current : Channel.Range0 + (index - 1);
    }
}
