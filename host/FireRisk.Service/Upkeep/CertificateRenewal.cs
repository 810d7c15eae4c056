using FireRisk.Service.Hosting;

namespace FireRisk.Service.Upkeep;

/// <summary>Takes up a certificate that has been renewed on disk, and warns of one that has not.</summary>
internal sealed class CertificateRenewal(IServiceProvider services, TimeProvider clock, ILogger<CertificateRenewal> log)
    : Chore("Certificate", TimeSpan.FromMinutes(1), clock, log)
{
    private static readonly TimeSpan LongestNotice = TimeSpan.FromDays(14);

    private readonly ServerCertificate? _certificate = services.GetService<Listeners>()?.Certificate;

    public override bool IsOn => _certificate is not null;

    protected override Task<string?> DoAsync(DateTimeOffset now, CancellationToken stopping)
    {
        _certificate!.ReloadIfChanged();
        (DateTimeOffset from, DateTimeOffset until) = _certificate.Validity;
        string end = FormattableString.Invariant($"{until.UtcDateTime:yyyy-MM-dd HH:mm} UTC");
        State = $"Valid until {end}.";

        // One that lasts only days is renewed later than a fortnight before its end.
        bool isLate = until - now < LongestNotice && until - now < (until - from) / 5;
        return Task.FromResult(isLate ? $"It ends on {end}, and meters cannot connect after that. Renew it." : null);
    }
}
