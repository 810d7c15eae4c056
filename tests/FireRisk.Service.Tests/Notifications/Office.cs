using System.Text.Json;
using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hosting;
using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.Notifications.Mail;
using FireRisk.Service.Notifications.Rules;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace FireRisk.Service.Tests.Notifications;

/// <summary>A host that watches two buildings, Mill and Depot, with a mail server and a webhook listener beside it.</summary>
internal sealed class Office : IAsyncDisposable
{
    public const string Duty = "duty@example.org";

    private Office(TestHost host) => Host = host;

    public TestHost Host { get; }

    public Postbox Postbox { get; } = new();

    public Listener Listener { get; } = new();

    public AlertWorkflow Workflow => Host.Get<AlertWorkflow>();

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Delivery> Deliveries => [.. Host.Get<DeliveryLog>().List(Visitor.Demo, take: 1000).Items.Reverse()];

    /// <param name="up">False to leave the mail server and the listener down.</param>
    public static async Task<Office> StartAsync(
        bool up = true, Func<ServiceSettings, ServiceSettings>? settings = null, Action<IServiceCollection>? replace = null)
    {
        var office = new Office(await TestHost.StartAsync(settings, replace));
        office.Describe(("Mill", 3), ("Depot", 1));
        office.Host.Get<MailServerStore>().Save(office.Postbox.Server);
        await (up ? office.StartReceiversAsync() : Task.CompletedTask);
        return office;
    }

    public Task StartReceiversAsync()
    {
        Postbox.Start();
        return Listener.StartAsync();
    }

    /// <summary>The first building's meters are mill-1, mill-2 and so on, and the second's depot-1.</summary>
    public void Describe(params (string Name, int Boards)[] buildings)
    {
        string[][] meters =
        [
            .. buildings.Select((building, index) =>
                Enumerable.Range(1, building.Boards).Select(board => $"{(index == 0 ? "mill" : "depot")}-{board}").ToArray()),
        ];
        Host.Get<SiteImport>().Run(JsonSerializer.Serialize(new
        {
            version = 1,
            buildings = buildings.Select((building, index) => new
            {
                name = building.Name,
                boards = meters[index].Select((meter, board) => new { name = $"Board {board + 1}", meter }),
            }),
        }));
        MeterRegistry registry = Host.Get<MeterRegistry>();
        registry.Add([.. meters.SelectMany(ids => ids).Except(registry.All().Select(meter => meter.Id))]);
        Host.CatchUp();
    }

    /// <summary>Their address is their name at example.org.</summary>
    public User AddUser(string name, Role role = Role.Manager, params string[] buildings) =>
        Host.Get<UserStore>().Add(new UserDetails(name, $"{name}@example.org", role, Host.Buildings(buildings)));

    public NotificationRule Add(NotificationRule rule) => Host.Get<RuleStore>().Save(rule);

    public NotificationRule MailDuty(Severity least = Severity.Advisory) =>
        Add(new(Channel.Email) { Address = Duty, Severity = least });

    public NotificationRule AddWebhook() =>
        Add(new(Channel.Webhook) { Name = "Tickets", Address = Listener.Url, Severity = Severity.Advisory });

    /// <summary>A warning.</summary>
    public Alert DampInsulation(string meter = "mill-1") =>
        Test(meter, Sample.Insulation(Host.Now.AddMinutes(-20), 5, 1.02, 1.03));

    /// <summary>A critical alert.</summary>
    public Alert FailedInsulation(string meter = "mill-1") => Test(meter, Sample.Insulation(Host.Now, 0.2));

    public Alert LooseJoint(string meter = "mill-1") => Test(meter, Sample.LooseJoint(Host.Now));

    /// <summary>As if each had just sent its status.</summary>
    public void Hear(IEnumerable<int> mill) => Host.Get<Database>().Write(sql =>
    {
        string[] meters = [.. mill.Select(number => $"mill-{number}")];
        sql.Execute($"UPDATE meters SET last_seen = @Now WHERE {sql.In("id", "@meters")}", new { Host.Now, meters });
        Reviews.Want(sql, meters.Select(meter => Placements.BoardOf(sql, meter)!.Value), Host.Now);
    });

    /// <summary>Lets the time pass, and returns when all that is then due has been attempted.</summary>
    public async Task SettleAsync(double minutes = 0)
    {
        Host.Clock.Advance(TimeSpan.FromMinutes(minutes));
        Host.CatchUp();
        Host.Get<AlertTimers>().Step();
        Host.Get<Dispatcher>().CatchUp();
        await Eventually.Holds(
            () => !Deliveries.Any(delivery => delivery.State == DeliveryState.Waiting && delivery.Due <= Host.Now));
    }

    public async ValueTask DisposeAsync()
    {
        await Host.DisposeAsync();
        await Postbox.DisposeAsync();
        await Listener.DisposeAsync();
    }

    private Alert Test(string meter, params IEnumerable<Protocol.Reading> readings)
    {
        Host.Import(meter, readings);
        return Host.Get<AlertQueries>().List(new AlertFilter { Meter = meter }).Items[0];
    }
}
