using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace FireRisk.Service.Hosting;

/// <summary>The certificate that both listeners present, with its chain.</summary>
internal sealed class ServerCertificate(ServiceSettings settings)
{
    private string _stamp = StampOf(settings);
    private volatile SslStreamCertificateContext _context = Read(settings);

    public (DateTimeOffset From, DateTimeOffset Until) Validity =>
        (_context.TargetCertificate.NotBefore, _context.TargetCertificate.NotAfter);

    /// <summary>For new connections. It throws at files that cannot be used, as in mid-renewal, and keeps what it has.</summary>
    public void ReloadIfChanged()
    {
        string stamp = StampOf(settings);
        if (stamp != _stamp)
        {
            _context = Read(settings);
            _stamp = stamp;
        }
    }

    // By content, since a renewal may only turn a link to another file.
    private static string StampOf(ServiceSettings settings) => string.Concat(
        new[] { settings.Certificate, settings.CertificateKey }.OfType<string>().Select(path =>
        {
            try
            {
                return Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)));
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                return "unreadable";
            }
        }));

    private static SslStreamCertificateContext Read(ServiceSettings settings)
    {
        string path = settings.Certificate!;
        try
        {
            X509Certificate2Collection chain = File.ReadAllText(path).Contains("-----BEGIN", StringComparison.Ordinal)
                ? ReadPem(path, settings.CertificateKey, settings.CertificatePassword)
                : X509CertificateLoader.LoadPkcs12CollectionFromFile(path, settings.CertificatePassword);
            X509Certificate2 own = chain.FirstOrDefault(certificate => certificate.HasPrivateKey)
                ?? throw new CryptographicException("It has no private key.");
            return SslStreamCertificateContext.Create(own, chain, offline: true);
        }
        catch (Exception failure)
            when (failure is CryptographicException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            throw new RefusalException($"{path}: cannot use this certificate. {failure.Message}", failure);
        }
    }

    public TlsHandshakeCallbackOptions Options() => Offering(null);

    // Kestrel would otherwise offer HTTP by ALPN, and so refuse a client that asks for "mqtt".
    public TlsHandshakeCallbackOptions OptionsWithoutHttp() => Offering([]);

    private TlsHandshakeCallbackOptions Offering(List<SslApplicationProtocol>? protocols) => new()
    {
        OnConnection = _ => ValueTask.FromResult(
            new SslServerAuthenticationOptions { ServerCertificateContext = _context, ApplicationProtocols = protocols }),
    };

    private static X509Certificate2Collection ReadPem(string path, string? keyPath, string? password)
    {
        using X509Certificate2 own = password is null
            ? X509Certificate2.CreateFromPemFile(path, keyPath)
            : X509Certificate2.CreateFromEncryptedPemFile(path, password, keyPath);
        var chain = new X509Certificate2Collection();
        chain.ImportFromPemFile(path);

        // Windows cannot serve TLS from a key that was read from PEM until it has been through PKCS #12.
        chain[0] = X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), null);
        return chain;
    }
}
