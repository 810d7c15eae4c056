using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FireRisk.Service.Hosting;
using FireRisk.Service.Notifications;
using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.Notifications.Mail;
using FireRisk.Service.Notifications.Rules;

namespace FireRisk.Service.Tests.Notifications;

/// <summary>Mail over STARTTLS with a login, and webhooks over HTTPS, with certificates from a site's own authority.</summary>
public sealed class EncryptionTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly X509Certificate2 _authority = NewAuthority();

    [Fact]
    public async Task Alert_GoesOverStartTlsWithALogin_AndOverHttps()
    {
        using X509Certificate2 certificate = Issue(_authority, "127.0.0.1", lastsDays: 1);
        await using Office office = await AlertedAsync(certificate);

        Assert.All(office.Deliveries, delivery => Assert.Equal((DeliveryState.Sent, null), (delivery.State, delivery.Error)));
        Assert.True(office.Postbox.SawLogin);
        Assert.Equal(["Critical: Insulation – Board 1, Mill"], office.Postbox.SubjectsFor(Office.Duty));
        string secret = office.Host.Get<RuleStore>().All().Single(rule => rule.Channel == Channel.Webhook).Secret!;
        Assert.True(Assert.Single(office.Listener.Calls).IsSignedWith(secret));
    }

    [Theory]
    [InlineData(false, "127.0.0.1", 1)]
    [InlineData(true, "192.0.2.1", 1)]
    [InlineData(true, "127.0.0.1", -1)]
    public async Task Certificate_OfAnotherAuthority_ForAnotherName_OrExpired_GetsNothing(bool ours, string name, int lastsDays)
    {
        using X509Certificate2 another = NewAuthority();
        using X509Certificate2 certificate = Issue(ours ? _authority : another, name, lastsDays);
        await using Office office = await AlertedAsync(certificate);

        Assert.Equal(2, office.Deliveries.Count(delivery => delivery.Error?.Contains("no secure connection") == true));
        Assert.False(office.Postbox.SawLogin);
        Assert.Empty(office.Listener.Calls);
    }

    [Fact]
    public void Authorities_InAFileWithNoCertificate_AreRefused()
    {
        string path = Path.Combine(_scratch.Folder, "empty.pem");
        File.WriteAllText(path, "no certificate");

        Assert.StartsWith(path, Assert.Throws<RefusalException>(() => TrustedAuthorities.Load(path)).Message);
    }

    public void Dispose()
    {
        _authority.Dispose();
        _scratch.Dispose();
    }

    private static X509Certificate2 NewAuthority()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Estate authority", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-9), DateTimeOffset.UtcNow.AddDays(9));
    }

    private static X509Certificate2 Issue(X509Certificate2 authority, string address, int lastsDays)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Receiver", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Parse(address));
        request.CertificateExtensions.Add(names.Build());
        using X509Certificate2 issued =
            request.Create(authority, DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(lastsDays), [1]);
        using X509Certificate2 withKey = issued.CopyWithPrivateKey(key);
        return X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), null);
    }

    private async Task<Office> AlertedAsync(X509Certificate2 certificate)
    {
        string path = Path.Combine(_scratch.Folder, "authority.pem");
        await File.WriteAllTextAsync(path, _authority.ExportCertificatePem());
        Office office = await Office.StartAsync(
            up: false, settings => settings with { Sections = SettingsSections.Of(("notifications:authorities", path)) });
        office.Postbox.Start(certificate);
        await office.Listener.StartAsync(certificate);
        office.Host.Get<MailServerStore>().Save(office.Postbox.Server with { Security = MailSecurity.StartTls });
        office.MailDuty();
        office.Add(new(Channel.Webhook) { Name = "Tickets", Address = office.Listener.Url.Replace("http:", "https:") });
        office.FailedInsulation();
        await office.SettleAsync();
        return office;
    }
}
