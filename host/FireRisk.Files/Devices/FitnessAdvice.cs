using FireRisk.Risk.Samples;

namespace FireRisk.Files.Devices;

/// <summary>What would mend a shortcoming, in the terms of the device's own settings.</summary>
internal static class FitnessAdvice
{
    public static string For(Shortcoming shortcoming, Make make) => (shortcoming, make) switch
    {
        (Shortcoming.WholeVolts or Shortcoming.CoarseVolts, Make.Tasmota) => "run VoltRes 2 in its console",
        (Shortcoming.WholeVolts or Shortcoming.CoarseVolts, Make.EspHome) => "set accuracy_decimals: 2 on its voltage sensor",
        (Shortcoming.WholeVolts, Make.Dsmr) => "this utility meter gives no more, so a rise takes longer to show",
        (Shortcoming.WholeVolts or Shortcoming.CoarseVolts or Shortcoming.Slow or Shortcoming.FixedVoltage, Make.Zigbee2Mqtt) =>
            "under Reporting, set the least change of rmsVoltage to 1 and its interval to 10 s. Many Zigbee plugs cannot, " +
            "and are of no use here",
        (Shortcoming.WholeVolts or Shortcoming.CoarseVolts, _) => "have it send the voltage to 0.1 V or finer",
        (Shortcoming.Slow, Make.Tasmota) => "run TelePeriod 10 in its console",
        (Shortcoming.Slow, Make.EspHome) => "set update_interval: 5s, and take any averaging filter off",
        (Shortcoming.Slow, Make.ShellyGen1) => "set its MQTT update period to 10 s",
        (Shortcoming.Slow, Make.Shelly) =>
            "turn on \"Generic status update over MQTT\". It reports on a change, so this may only " +
            "mean that the load is steady",
        (Shortcoming.Slow, _) => "have it send every 10 s or more often",
        (Shortcoming.FixedVoltage, _) => "it assumes the voltage and does not measure it. A meter with a voltage input is needed",
        (Shortcoming.NoLoad, _) => "have it send its power too. Without that it shows the voltage only",
        (Shortcoming.NoWatts, _) => "have it send its power too, or motors will blur the readings",
        (Shortcoming.PowerExceedsVoltAmps, _) => "check the unit of its power, and that it is this phase's and not a total",
        (Shortcoming.ClampReversed, _) => "the voltage rises with the load. Turn the clamp round, or reverse it in the settings",
        (Shortcoming.ExportHasNoSign, _) =>
            "power that is fed in reads as a load. It takes a meter that gives export as negative",
        _ => "unless panels are feeding in now, the clamp is reversed",
    };

    public static string NameOf(Make make) => make switch
    {
        Make.Plain => "FireRisk samples",
        Make.ShellyGen1 => "Shelly Gen1",
        Make.EspHome => "ESPHome",
        Make.Dsmr => "DSMR P1",
        Make.Zigbee2Mqtt => "Zigbee2MQTT",
        Make.OtherJson => "Other JSON",
        _ => make.ToString(),
    };
}
