using System.CommandLine;
using FireRisk.Service.Broker;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Web;

namespace FireRisk.Cli.Hosting;

internal sealed class MosquittoVerb : Verb
{
    private readonly HostArguments _host;
    private readonly Argument<string> _folder = new("FOLDER") { Description = "The folder that Mosquitto's include_dir names." };

    public MosquittoVerb()
        : base(
            "mosquitto",
            "Write the password and ACL files for an external Mosquitto. Run it again whenever a meter's password changes.",
            "firerisk mosquitto /etc/mosquitto/firerisk --data /var/lib/firerisk")
    {
        Add(_folder);
        _host = new HostArguments(this, listens: false);
    }

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using FireRiskHost host = _host.Open(args);
        string folder = args.GetRequiredValue(_folder);
        IReadOnlyDictionary<string, string> meters = host.Get<MeterRegistry>().PasswordHashes();
        IReadOnlyList<MeterLogin> logins = MosquittoFiles.Write(folder, host.Get<ServiceSettings>(), meters);
        terminal.Result(new { Meters = meters.Count, Logins = logins }, () =>
        {
            terminal.Line($"Wrote firerisk.conf, firerisk.acl and firerisk.passwords to {folder}. Meters: {meters.Count}.");
            if (logins.Count > 0)
            {
                terminal.Table(
                    ["New user", "Password, shown only now"], logins.Select(login => new[] { login.Id, login.Password }));
            }
        });
        terminal.Note("Reload Mosquitto to put them in force.");
    }
}
