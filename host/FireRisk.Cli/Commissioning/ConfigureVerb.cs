using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FireRisk.Field.Commissioning;
using FireRisk.Field.Link;
using FireRisk.Files;
using FireRisk.Files.Text;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.Cli.Commissioning;

internal sealed class ConfigureVerb : PortVerb
{
    private const string Typed = " Give - to type it, which keeps it out of the shell's history.";

    private readonly Option<string> _id = new("--id") { Description = "The meter's id, as given to `firerisk meter add`." };
    private readonly Option<string> _password =
        new("--password") { Description = "The password from `firerisk meter add`." + Typed };
    private readonly Option<string> _wifi = new("--wifi") { Description = "The Wi-Fi network's name." };
    private readonly Option<string> _wifiPassword =
        new("--wifi-password") { Description = "The Wi-Fi network's password." + Typed };
    private readonly Option<string> _broker =
        new("--broker") { Description = "The host's MQTT address.", HelpName = "host:port" };
    private readonly Option<bool?> _tls = new("--tls") { Description = "Whether to encrypt; --tls false turns it off." };
    private readonly Option<string> _ca =
        new("--ca") { Description = "A PEM file of the broker's authority. Turns TLS on.", HelpName = "file" };
    private readonly Option<string> _circuit = new("--circuit") { Description = "The circuit that the meter watches." };
    private readonly Option<double?> _amps =
        new Option<double?>("--amps") { Description = "The circuit's rated current." }.Between(1, 100);

    private readonly Option<int?> _loopSeconds = new Option<int?>("--loop-seconds")
    {
        Description = "Time between bursts of the test load, from 60. At 0 only the household's own loads are used.",
    }.Between(0, 86_400);

    private readonly Option<string> _timeServer = new("--time-server")
    {
        Description = "The NTP server that gives the meter its time, for a network without internet.",
        HelpName = "host",
    };

    private readonly WiringOptions _wiring;

    public ConfigureVerb()
        : base(
            "meter configure",
            "Set a meter's id, network, rated current and clamps. What is not given stays as it is.",
            "firerisk meter configure --port COM3 --id flat-12 --password - --wifi Basement --wifi-password - --broker host.lan")
    {
        Array.ForEach<Option>([_id, _password, _wifi, _wifiPassword, _broker, _tls, _ca, _timeServer], Add);
        Array.ForEach<Option>([_circuit, _amps, _loopSeconds], Add);
        _wiring = new WiringOptions(this);
    }

    protected override async Task RunAsync(
        ConnectedMeter meter, MeterIdentity identity, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        if (identity.Wiring is not null && args.GetValue(_loopSeconds) > 0)
        {
            throw new MeterException("--loop-seconds is for the analyser. A monitor has no test load.");
        }

        Action<JsonWriter> wire = _wiring.Changes(args, identity.Wiring);
        string? authority = args.GetValue(_ca) is { } path ? ReadAuthority(path) : null;
        bool tls = args.GetValue(_tls) ?? (authority is not null || identity.Settings.UseTls);
        Uri? broker = args.GetValue(_broker) is { } address ? ParseBroker(address) : null;
        string? password = await SecretAsync(_password, "Type the meter's password:");
        string? wifiPassword = await SecretAsync(_wifiPassword, "Type the Wi-Fi password:");
        await meter.Link.AskAsync(
            ServiceCommand.Configure,
            request => wire(request.Text("meter", args.GetValue(_id))
                .Text("password", password)
                .Text("wifi", args.GetValue(_wifi))
                .Text("wifiPassword", wifiPassword)
                .Text("broker", broker?.IdnHost)
                .Number("port", broker is null ? Reading.Absent : broker.Port > 0 ? broker.Port : tls ? 8883 : 1883)
                .Flag("tls", tls)
                .Text("ca", authority)
                .Text("timeServer", args.GetValue(_timeServer))
                .Number("timeMs", meter.Link.Clock.GetUtcNow().ToUnixTimeMilliseconds())
                .Text("circuit", args.GetValue(_circuit))
                .Number("ratedMilliAmps", args.GetValue(_amps) is { } amps ? (long)Math.Round(amps * 1000) : Reading.Absent)
                .Number("loopSeconds", args.GetValue(_loopSeconds) ?? Reading.Absent)),
            cancellation);
        if (identity.Wiring is not null)
        {
            await meter.AwaitSelfTestAsync(cancellation);
        }

        identity = await meter.IdentifyAsync(cancellation);
        if (identity.Settings is { MeterId.Length: > 0, BrokerHost.Length: > 0 })
        {
            terminal.Note("Saved. Waiting for the meter to connect.");
            identity = await meter.AwaitNetworkAsync(cancellation);
        }

        await IdentifyVerb.ShowAsync(meter, identity, terminal, cancellation);

        async Task<string?> SecretAsync(Option<string> option, string question) =>
            args.GetValue(option) is var given && given == "-" ? await terminal.AskSecretAsync(question, cancellation) : given;
    }

    private static Uri ParseBroker(string address) =>
        Uri.TryCreate($"mqtt://{address}", UriKind.Absolute, out Uri? uri)
        && uri is { Host.Length: > 0, Port: not 0, UserInfo: "", PathAndQuery: "/" or "", Fragment: "" }
            ? uri
            : throw new MeterException($"--broker takes HOST or HOST:PORT, not \"{address}\".");

    // Only the certificate is passed on, so a private key in the same file never reaches the meter.
    private static string ReadAuthority(string path)
    {
        try
        {
            using var certificate = X509Certificate2.CreateFromPem(TextFile.Read(path));
            return certificate.ExportCertificatePem();
        }
        catch (CryptographicException failure)
        {
            throw new InputException(path, null, "it holds no certificate in PEM form.", failure);
        }
    }
}
