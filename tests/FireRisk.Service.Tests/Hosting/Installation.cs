using System.Net;
using FireRisk.Service.Alerts;
using FireRisk.Service.Broker;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Storage;
using FireRisk.Testing.Servers;

namespace FireRisk.Service.Tests;

/// <summary>A host on either set-up, with its broker and its meters.</summary>
internal sealed class Installation : IAsyncDisposable
{
    private const string HostPassword = "the host's password";

    private readonly Scratch _brokerFiles = new();
    private readonly List<TestMeter> _meters = [];
    private TestHost? _host;

    public TestHost Host => _host!;

    public Mosquitto? Mosquitto { get; private set; }

    /// <summary>Of Mosquitto's user for Home Assistant; null on the embedded broker.</summary>
    public string? HomeAssistantPassword { get; private set; }

    public IPEndPoint Broker => Mosquitto?.Address ?? Host.Running.Mqtt!;

    public DateTimeOffset Now => Host.Now;

    public static async Task<Installation> StartAsync(SetUp setUp, PostgreSql postgres)
    {
        var installation = new Installation();
        try
        {
            installation._host = await TestHost.StartAsync(
                setUp == SetUp.ScaleOut ? await installation.ScaleOutAsync(postgres) : null);
            await Eventually.Holds(() => installation.Get<IBroker>().Generation > 0);
            return installation;
        }
        catch
        {
            await installation.DisposeAsync();
            throw;
        }
    }

    public T Get<T>()
        where T : notnull => Host.Get<T>();

    /// <summary>A new meter, connected.</summary>
    public async Task<TestMeter> AddMeterAsync(string id)
    {
        TestMeter meter = Client(id, Get<MeterRegistry>().Add(id)[0].Password);
        await UpdateBrokerAsync();
        Assert.Equal(MQTTnet.MqttClientConnectResultCode.Success, await meter.ConnectAsync());
        return meter;
    }

    public TestMeter Client(string user, string? password)
    {
        _meters.Add(new TestMeter(user, password, () => Broker));
        return _meters[^1];
    }

    /// <summary>What an operator does after a change of passwords. The embedded broker needs nothing.</summary>
    public async Task UpdateBrokerAsync()
    {
        if (Mosquitto is not null)
        {
            MosquittoFiles.Write(_brokerFiles.Folder, Host.Settings, Get<MeterRegistry>().PasswordHashes());
            await Mosquitto.ReloadAsync();
        }
    }

    public long Count(string table) => Get<Database>().Read(sql => sql.First<long>($"SELECT COUNT(*) FROM {table}"));

    public CircuitReport Circuit(string meter) => CaughtUp<CircuitQueries>().Circuit(meter)!;

    public BoardSummary Board(string meter) => CaughtUp<PortfolioQueries>().Board(meter)!;

    public IReadOnlyList<Alert> OpenAlerts() => CaughtUp<AlertQueries>().List(new AlertFilter()).Items;

    public async Task<bool> IsHealthyAsync()
    {
        using var http = new HttpClient();
        using HttpResponseMessage answer = await http.GetAsync(new Uri(Host.Http, "/healthz"));
        Assert.Contains(answer.StatusCode, new[] { HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable });
        return answer.IsSuccessStatusCode;
    }

    public async ValueTask DisposeAsync()
    {
        await (_host?.DisposeAsync() ?? ValueTask.CompletedTask);
        _meters.ForEach(meter => meter.Dispose());
        Mosquitto?.Dispose();
        _brokerFiles.Dispose();
    }

    private T CaughtUp<T>()
        where T : notnull
    {
        Host.CatchUp();
        return Get<T>();
    }

    private async Task<Func<ServiceSettings, ServiceSettings>> ScaleOutAsync(PostgreSql postgres)
    {
        string database = await postgres.NewDatabaseAsync();
        var login = new ServiceSettings { BrokerPassword = HostPassword };
        HomeAssistantPassword = MosquittoFiles.Write(_brokerFiles.Folder, login, new Dictionary<string, string>())[0].Password;
        Mosquitto = await Mosquitto.StartAsync($"include_dir {_brokerFiles.Folder}");
        return settings => settings with { Postgres = database, Broker = $"mqtt://{Broker}", BrokerPassword = HostPassword };
    }
}
