using System.CommandLine;
using FireRisk.Service.Hosting;
using FireRisk.Web;

namespace FireRisk.Cli.Hosting;

/// <summary>The options of a command that opens an installation, or runs one.</summary>
internal sealed class HostArguments
{
    private readonly Option<string> _file = new("--settings")
    {
        Description = $"A settings file to read instead of {SettingsFile.Name} in the data folder.",
        HelpName = "FILE",
    };

    private readonly Option<bool> _unencrypted =
        new("--allow-unencrypted") { Description = "Permit connections beyond loopback without TLS." };
    private readonly Dictionary<string, Option<string>> _flags = [];

    public HostArguments(Command command, bool listens)
    {
        var defaults = new ServiceSettings();
        Flag(nameof(defaults.Data), "--data", "DIR", $"The folder of the database and the settings. Default: {defaults.Data}");
        command.Add(_file);
        if (listens)
        {
            Flag(nameof(defaults.Http), "--http", "URL", $"Where the dashboard listens. Default: {defaults.Http}");
            Flag(nameof(defaults.Mqtt), "--mqtt", "HOST:PORT", $"Where the embedded broker listens. Default: {defaults.Mqtt}");
            Flag(
                nameof(defaults.Certificate),
                "--certificate",
                "FILE",
                "A PKCS #12 or PEM certificate, for TLS on MQTT and https.");
            Flag(nameof(defaults.CertificateKey), "--certificate-key", "FILE", "The PEM certificate's private key.");
            command.Add(_unencrypted);
            Flag(nameof(defaults.Broker), "--broker", "URL", "An external broker to use instead of the embedded one.");
            Flag(nameof(defaults.LogLevel), "--log-level", "LEVEL", "debug, information, warning, error or none.");
            Flag(nameof(defaults.LogFormat), "--log-format", "FORMAT", "text or json.");
        }

        Flag(nameof(defaults.Postgres), "--postgres", "CONNECTION", "A PostgreSQL database to use instead of SQLite.");

        void Flag(string setting, string name, string value, string description) =>
            command.Add(_flags[setting] = new Option<string>(name) { Description = description, HelpName = value });
    }

    /// <summary>Whether a flag gave this setting, such as nameof(ServiceSettings.Http).</summary>
    public bool Has(ParseResult args, string setting) => args.GetValue(_flags[setting]) is not null;

    public bool HasData(ParseResult args) => Has(args, nameof(ServiceSettings.Data));

    public ServiceSettings Settings(ParseResult args)
    {
        Dictionary<string, string?> flags = _flags.ToDictionary(flag => flag.Key, flag => args.GetValue(flag.Value));
        flags[nameof(ServiceSettings.AllowUnencrypted)] = args.GetValue(_unencrypted) ? bool.TrueString : null;
        return SettingsFile.Load(flags, args.GetValue(_file));
    }

    public FireRiskHost Open(ParseResult args, bool create = false) => FireRiskHost.Open(Settings(args), create);
}
