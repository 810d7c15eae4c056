namespace FireRisk.Files.Devices;

/// <summary>Whose format a device speaks. The numbers are stored.</summary>
internal enum Make
{
    Unknown = 0,
    Plain = 1,
    Shelly = 2,
    ShellyGen1 = 3,
    Tasmota = 4,
    EspHome = 5,
    Dsmr = 6,
    Zigbee2Mqtt = 7,
    OtherJson = 8,
}
