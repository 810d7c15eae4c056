using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FireRisk.Service.Broker;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Testing.Servers;
using MQTTnet.Exceptions;

namespace FireRisk.Service.Tests.Hosting;

public sealed class ListenerTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly X509Certificate2 _certificate = SelfSigned();

    public void Dispose()
    {
        _certificate.Dispose();
        _scratch.Dispose();
    }

    [Theory]
    [InlineData("pem")]
    [InlineData("pfx")]
    public async Task Certificate_EncryptsHttpAndMqtt(string format)
    {
        await using TestHost host = await TestHost.StartAsync(
            settings => WithCertificate(settings, format) with { Http = "https://127.0.0.1:0" });
        using var meter = new TestMeter("flat-1", host.Get<MeterRegistry>().Add("flat-1")[0].Password, () => host.Running.Mqtt!);
        using var handler =
            new HttpClientHandler { ServerCertificateCustomValidationCallback = (_, shown, _, _) => _certificate.Equals(shown) };
        using var http = new HttpClient(handler);

        await Assert.ThrowsAnyAsync<MqttCommunicationException>(meter.ConnectAsync);
        meter.Options = options => options.WithTlsOptions(tls => tls.UseTls()
            .WithApplicationProtocols([new SslApplicationProtocol("mqtt")])
            .WithCertificateValidationHandler(shown => _certificate.Equals(shown.Certificate)));
        await meter.ConnectAsync();
        await meter.DeliverAsync(Sample.History(host.Now, 1).OfBoot(1));

        Assert.StartsWith("""{"status":"ok",""", await http.GetStringAsync(new Uri(host.Http, "/healthz")));
    }

    [SkippableFact]
    public async Task ExternalBroker_OverTls_IsTrustedByItsAuthorityAlone()
    {
        ServiceSettings files = WithCertificate(new ServiceSettings(), "pem");
        using Mosquitto broker = await Mosquitto.StartAsync(
            $"certfile {files.Certificate}", $"keyfile {files.CertificateKey}", "allow_anonymous true");
        await using TestHost doubting = await TestHost.StartAsync(
            settings => settings with { Broker = $"mqtts://{broker.Address}" });
        DateTimeOffset started = doubting.Get<Attendance>().Since;
        doubting.Clock.Advance(TimeSpan.FromSeconds(1));
        await Eventually.Holds(() => doubting.Get<Attendance>().Since > started, "an attempt to connect has failed");

        await using TestHost trusting = await TestHost.StartAsync(
            settings => settings with { Broker = $"mqtts://{broker.Address}", BrokerAuthority = files.Certificate });

        await Eventually.Holds(() => trusting.Get<IBroker>().Generation > 0);
        Assert.Equal(0, doubting.Get<IBroker>().Generation);
    }

    // Only the rules are run here: nothing listens.
    [Theory]
    [InlineData("http://0.0.0.0:5080", "127.0.0.1:1883")]
    [InlineData("http://*:5080", "localhost:1883")]
    [InlineData("http://[::1]:5080", "[::]:1883")]
    public void BeyondLoopback_TakesTlsOrTheFlag(string http, string mqtt)
    {
        var settings = new ServiceSettings { Http = http, Mqtt = mqtt };
        ServiceSettings encrypted = WithCertificate(settings, "pem") with { Http = http.Replace("http:", "https:") };

        Assert.Contains("--allow-unencrypted", Assert.Throws<RefusalException>(() => new Listeners(settings)).Message);
        Assert.False(new Listeners(settings with { AllowUnencrypted = true }).UsesHttps);
        Assert.True(new Listeners(encrypted).UsesHttps);
        Assert.Contains(
            "loopback only", Assert.Throws<RefusalException>(() => new Listeners(encrypted with { Demo = true })).Message);
    }

    [Theory]
    [InlineData("5080", "127.0.0.1:1883", "setting http")]
    [InlineData("http://127.0.0.1:5080/app", "127.0.0.1:1883", "setting http")]
    [InlineData("https://127.0.0.1:5080", "127.0.0.1:1883", "setting certificate")]
    [InlineData("http://127.0.0.1:5080", "127.0.0.1", "setting mqtt")]
    [InlineData("http://127.0.0.1:5080", "127.0.0.1:99999", "setting mqtt")]
    public void Address_ThatCannotWork_NamesItsSetting(string http, string mqtt, string cause) =>
        Assert.Contains(cause, Assert.Throws<RefusalException>(() => new Listeners(new() { Http = http, Mqtt = mqtt })).Message);

    [Fact]
    public void Certificate_WithTheWrongPassword_IsRefusedByName()
    {
        ServiceSettings settings = WithCertificate(new ServiceSettings(), "pfx") with { CertificatePassword = "mistyped" };

        string message = Assert.Throws<RefusalException>(() => new Listeners(settings)).Message;

        Assert.StartsWith($"{settings.Certificate}: cannot use this certificate.", message);
        Assert.DoesNotContain("mistyped", message);
    }

    [Theory]
    [InlineData("--http")]
    [InlineData("--mqtt")]
    public async Task PortInUse_IsOneLineThatNamesTheFlag(string flag)
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();

        RefusalException refusal = await Assert.ThrowsAsync<RefusalException>(() => TestHost.StartAsync(settings =>
            flag == "--http"
                ? settings with { Http = $"http://{taken.LocalEndpoint}" }
                : settings with { Mqtt = $"{taken.LocalEndpoint}" }));

        Assert.Equal($"Cannot listen on {taken.LocalEndpoint}: the port is in use. Choose another with {flag}.", refusal.Message);
    }

    private static X509Certificate2 SelfSigned()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=FireRisk test", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
    }

    private ServiceSettings WithCertificate(ServiceSettings settings, string format)
    {
        if (format == "pfx")
        {
            File.WriteAllBytes(_scratch.PathOf("host.pfx"), _certificate.Export(X509ContentType.Pkcs12, "secret"));
            return settings with { Certificate = _scratch.PathOf("host.pfx"), CertificatePassword = "secret" };
        }

        using ECDsa key = _certificate.GetECDsaPrivateKey()!;
        return settings with
        {
            Certificate = _scratch.Write("host.pem", _certificate.ExportCertificatePem()),
            CertificateKey = _scratch.Write("host.key", key.ExportPkcs8PrivateKeyPem()),
        };
    }
}
