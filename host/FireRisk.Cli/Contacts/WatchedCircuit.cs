using FireRisk.Risk.Contacts;
using FireRisk.Risk.Sites;

namespace FireRisk.Cli.Contacts;

/// <summary>One circuit of a history: its detector, and the alerts that it has given.</summary>
internal sealed class WatchedCircuit(string meter, string circuit, Place? place, ContactSettings settings)
{
    public const string Main = "main";

    private ContactReading _last;

    public string Meter => meter;

    public string Circuit => circuit;

    public string Name => NameOf(meter, circuit);

    public Place? Place => place;

    public ContactDetector Detector { get; } = new(settings);

    public List<ContactAlert> Alerts { get; } = [];

    public static string NameOf(string meter, string circuit) => circuit == Main ? meter : $"{meter} / {circuit}";

    /// <summary>False, and nothing is done, for a reading that is earlier than the last. A repeated row counts once.</summary>
    public bool TryAdd(ContactReading reading)
    {
        if (reading.Time < _last.Time)
        {
            return false;
        }

        if (reading != _last && Detector.Add(reading) is { } alert)
        {
            Alerts.Add(alert);
        }

        _last = reading;
        return true;
    }
}
