using System.CommandLine;
using System.Runtime.InteropServices;
using FireRisk.Service.Hosting;
using FireRisk.Service.Storage;
using FireRisk.Web;
using FireRisk.Web.Access;

namespace FireRisk.Cli.Hosting;

internal sealed class ServeVerb : Verb
{
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    private readonly HostArguments _host;

    public ServeVerb()
        : base(
            "serve",
            "Take readings from meters, watch them, and serve the dashboard.",
            "firerisk serve --data /var/lib/firerisk") =>
        _host = new HostArguments(this, listens: true);

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        // A limit on the size of files is a full disk, and no reason to die.
        using PosixSignalRegistration? limit =
            OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);
        ServiceSettings settings = _host.Settings(args);
        await using FireRiskHost host = await FireRiskHost.StartAsync(settings, cancellation: cancellation);
        var started = new
        {
            host.Http,
            Mqtt = host.Mqtt?.ToString() ?? settings.Broker,
            Database = host.Get<Database>().Description,
            Setup = host.Get<PasswordLinks>().ForFirstAdmin() is { } path
                ? PasswordLinks.Address(host.Http.ToString(), path)
                : null,
        };
        terminal.Result(started, () =>
        {
            terminal.Line($"Dashboard: {started.Http}");
            terminal.Line(
                $"MQTT:      {started.Mqtt}{(host.Mqtt is not null && settings.Certificate is not null ? " (TLS)" : "")}");
            terminal.Line($"Database:  {started.Database}");
            if (started.Setup is not null)
            {
                terminal.Line($"Set-up:    {started.Setup}");
                terminal.Line("Open that link to create the first admin. It works once.");
            }
        });
        await host.RunUntilStoppedAsync(cancellation);
    }
}
