using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using FireRisk.Cli.Hosting;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Simulator.Demo;
using FireRisk.Web;

namespace FireRisk.Cli.Simulation;

internal sealed class DemoVerb : Verb
{
    private readonly HostArguments _host;

    public DemoVerb()
        : base(
            "demo",
            "Run the dashboard on three simulated buildings, with no hardware and no login. Without --data it keeps nothing.",
            "firerisk demo") => _host = new HostArguments(this, listens: true);

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        using TemporaryFolder? temporary = _host.HasData(args) ? null : new TemporaryFolder();
        ServiceSettings settings = ForDemo(_host.Settings(args), temporary);
        DemoFolder folder = DemoFolder.Read(settings.Data) ?? await ClaimAsync(settings);

        await using FireRiskHost host = await FireRiskHost.StartAsync(settings, cancellation: cancellation);
        terminal.Result(
            new { http = host.Http, mqtt = host.Mqtt!.ToString(), data = settings.Data },
            () => terminal.Line($"Dashboard: {host.Http}"));

        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(
            cancellation, host.Get<Microsoft.Extensions.Hosting.IHostApplicationLifetime>().ApplicationStopping);
        try
        {
            using DemoFleet fleet = DemoFleet.Install(host, folder);
            terminal.Note($"{fleet.Count} simulated meters are sending their history to mqtt://{host.Mqtt} ...");
            await fleet.DeliverHistoryAsync(stopping.Token);
            terminal.Note("The history is in, and the meters now run in real time. Ctrl-C stops the demo.");
            await fleet.RunLiveAsync(stopping.Token);
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            // That is how a demo ends.
        }
    }

    private static ServiceSettings ForDemo(ServiceSettings settings, TemporaryFolder? temporary)
    {
        if (settings.Postgres is not null || settings.Broker is not null || settings.Certificate is not null)
        {
            throw new RefusalException("The demo runs on its own database and broker, without TLS. Leave those settings out.");
        }

        var usual = new ServiceSettings();
        return settings with
        {
            Demo = true,
            Data = temporary?.Path ?? settings.Data,
            Http = settings.Http == usual.Http && IsTaken(new Uri(usual.Http).Port) ? "http://127.0.0.1:0" : settings.Http,
            Mqtt = settings.Mqtt == usual.Mqtt && IsTaken(IPEndPoint.Parse(usual.Mqtt).Port) ? "127.0.0.1:0" : settings.Mqtt,
            LogLevel = settings.LogLevel == usual.LogLevel ? Microsoft.Extensions.Logging.LogLevel.Warning : settings.LogLevel,
        };
    }

    // Many computers already run a broker on 1883, and that should not stop a first look.
    private static bool IsTaken(int port)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return false;
        }
        catch (SocketException)
        {
            return true;
        }
    }

    // Checked before anything listens, since the demo asks for no login.
    private static async Task<DemoFolder> ClaimAsync(ServiceSettings settings)
    {
        await using FireRiskHost stopped = FireRiskHost.Open(settings, create: true);
        return stopped.Get<SiteStore>().Current.Site.Buildings.Count == 0
            ? DemoFolder.Create(settings.Data, TimeProvider.System.GetUtcNow() - DemoSite.History)
            : throw new RefusalException(
                $"{settings.Data} describes a real site. Give the demo a folder of its own, or use serve.");
    }
}
