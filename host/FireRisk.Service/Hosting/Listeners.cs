using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace FireRisk.Service.Hosting;

/// <summary>The ports that a host listens on, and the rules about encryption that they must meet.</summary>
internal sealed class Listeners
{
    private readonly ServiceSettings _settings;
    private readonly Uri _httpSetting;
    private readonly IPEndPoint _httpEndPoint;
    private readonly IPEndPoint? _mqttEndPoint;
    private readonly ServerCertificate? _certificate;
    private ListenOptions? _http;
    private ListenOptions? _mqtt;

    public Listeners(ServiceSettings settings)
    {
        _settings = settings;
        _certificate = settings.Certificate is null ? null : new ServerCertificate(settings);
        _httpSetting = Parse(settings.Http, "http", "https")
            ?? throw new RefusalException($"The setting http must be like http://127.0.0.1:5080, not \"{settings.Http}\".");
        if (UsesHttps && _certificate is null)
        {
            throw new RefusalException($"Listening on {settings.Http} needs the setting certificate.");
        }

        _httpEndPoint = Permitted(_httpSetting, UsesHttps, "Set certificate and use https://");
        if (settings.Broker is null)
        {
            Uri mqtt = Parse($"mqtt://{settings.Mqtt}", "mqtt") is { Port: >= 0 } parsed
                ? parsed
                : throw new RefusalException($"The setting mqtt must be like 127.0.0.1:1883, not \"{settings.Mqtt}\".");
            _mqttEndPoint = Permitted(mqtt, _certificate is not null, "Set certificate");
        }
    }

    /// <summary>The dashboard's address. A port 0 is replaced by the real one once the host has started.</summary>
    public Uri Http => new UriBuilder(_httpSetting) { Port = (_http?.IPEndPoint ?? _httpEndPoint).Port }.Uri;

    /// <summary>The embedded broker's address, or null with an external broker.</summary>
    public IPEndPoint? Mqtt => _mqtt?.IPEndPoint ?? _mqttEndPoint;

    public ServerCertificate? Certificate => _certificate;

    public bool UsesHttps => _httpSetting.Scheme == Uri.UriSchemeHttps;

    public void Configure(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        kestrel.Listen(_httpEndPoint, listen =>
        {
            _http = listen;
            if (UsesHttps)
            {
                listen.UseHttps(_certificate!.Options());
            }
        });
        if (_mqttEndPoint is not null)
        {
            kestrel.Listen(_mqttEndPoint, listen =>
            {
                _mqtt = listen;
                if (_certificate is not null)
                {
                    listen.UseHttps(_certificate.OptionsWithoutHttp());
                }

                listen.Run(kestrel.ApplicationServices.GetRequiredService<ConnectionHandler>().OnConnectedAsync);
            });
        }
    }

    public void Configure(SocketTransportOptions sockets)
    {
        sockets.CreateBoundListenSocket = Bind;

        // A whole fleet reconnects at once after a restart, and each meter that is held back may fill its buffer.
        sockets.Backlog = 4096;
        sockets.MaxReadBufferSize = 64 * 1024;
    }

    // Kestrel's own message would not say which of the two ports it is, or how to change it.
    private Socket Bind(EndPoint endPoint)
    {
        try
        {
            return SocketTransportOptions.CreateDefaultBoundListenSocket(endPoint);
        }
        catch (SocketException failure)
        {
            string flag = ReferenceEquals(endPoint, _httpEndPoint) ? "--http" : "--mqtt";
            string cause = failure.SocketErrorCode == SocketError.AddressAlreadyInUse ? "the port is in use" : failure.Message;
            throw new RefusalException($"Cannot listen on {endPoint}: {cause}. Choose another with {flag}.", failure);
        }
    }

    private static Uri? Parse(string text, params string[] schemes) =>
        Uri.TryCreate(text.Replace("://*", "://0.0.0.0").Replace("://+", "://0.0.0.0"), UriKind.Absolute, out Uri? uri)
        && schemes.Contains(uri.Scheme) && uri.PathAndQuery == "/" && uri.UserInfo.Length == 0 ? uri : null;

    private IPEndPoint Permitted(Uri uri, bool encrypted, string remedy)
    {
        IPAddress address = uri.Host == "localhost" ? IPAddress.Loopback
            : IPAddress.TryParse(uri.DnsSafeHost, out IPAddress? parsed) ? parsed
            : throw new RefusalException($"Cannot listen on \"{uri.Host}\": give an IP address, or 0.0.0.0 for all of them.");
        var endPoint = new IPEndPoint(address, uri.Port);
        if (IPAddress.IsLoopback(address))
        {
            return endPoint;
        }

        return _settings.Demo
            ? throw new RefusalException($"The demo has no login, so it listens on loopback only, not {endPoint}.")
            : encrypted || _settings.AllowUnencrypted ? endPoint
            : throw new RefusalException($"{endPoint} would carry passwords unencrypted. {remedy}, or pass --allow-unencrypted.");
    }
}
