using FireRisk.Service.Broker;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;

namespace FireRisk.Service.Upkeep;

/// <summary>Writes Mosquitto's files at the start, and again when a password has changed in any process.</summary>
internal sealed class MosquittoUpkeep(
    MosquittoSettings mosquitto, ServiceSettings settings, MeterRegistry meters, TimeProvider clock, ILogger<MosquittoUpkeep> log)
    : Chore("Mosquitto's files", TimeSpan.FromSeconds(2), clock, log)
{
    private long _serial = -1;

    public override bool IsOn => mosquitto.Folder is not null;

    protected override Task<string?> DoAsync(DateTimeOffset now, CancellationToken stopping)
    {
        string folder = mosquitto.Folder!;
        if (!MosquittoFiles.AreIn(folder))
        {
            // The first writing makes passwords that a person has to see.
            return Task.FromResult<string?>($"Run `firerisk mosquitto {folder}` once. The host then keeps the files current.");
        }

        long serial = meters.LatestPasswordSerial();
        if (serial != _serial)
        {
            IReadOnlyDictionary<string, string> hashes = meters.PasswordHashes();
            MosquittoFiles.Write(folder, settings, hashes);
            _serial = serial;
            State = $"{folder} holds the passwords of {hashes.Count} meters.";
        }

        return Task.FromResult<string?>(null);
    }
}
