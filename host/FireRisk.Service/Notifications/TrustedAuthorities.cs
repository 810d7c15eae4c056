using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FireRisk.Service.Hosting;

namespace FireRisk.Service.Notifications;

/// <summary>Whose certificates a mail server or a webhook may show: the system's authorities, and the site's own.</summary>
internal sealed class TrustedAuthorities(X509Certificate2Collection own)
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    /// <param name="path">A PEM file; null for the system's alone.</param>
    public static TrustedAuthorities Load(string? path)
    {
        var own = new X509Certificate2Collection();
        if (path is null)
        {
            return new TrustedAuthorities(own);
        }

        try
        {
            own.ImportFromPemFile(path);
            return own.Count > 0 ? new TrustedAuthorities(own) : throw new CryptographicException("It holds no PEM certificate.");
        }
        catch (Exception failure) when (failure is CryptographicException or IOException or UnauthorizedAccessException)
        {
            throw new RefusalException($"{path}: cannot use this as notifications.authorities. {failure.Message}", failure);
        }
    }

    /// <summary>Only an unknown authority gets a second look. A wrong name never does.</summary>
    public bool Accept(object sender, X509Certificate? certificate, X509Chain? offered, SslPolicyErrors errors)
    {
        if (errors != SslPolicyErrors.RemoteCertificateChainErrors || own.Count == 0 || certificate is not X509Certificate2 shown)
        {
            return errors == SslPolicyErrors.None;
        }

        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(own);
        chain.ChainPolicy.ExtraStore.AddRange(offered?.ChainPolicy.ExtraStore ?? []);
        chain.ChainPolicy.ApplicationPolicy.Add(new Oid(ServerAuthentication));
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        return chain.Build(shown);
    }
}
