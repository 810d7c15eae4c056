using System.Buffers;
using System.Collections.Concurrent;
using System.Security.Cryptography.X509Certificates;
using FireRisk.Service.Alerts;
using FireRisk.Service.Notifications.Mail;
using MimeKit;
using SmtpServer;
using SmtpServer.Authentication;
using SmtpServer.ComponentModel;
using SmtpServer.Mail;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace FireRisk.Service.Tests.Notifications;

/// <param name="To">The envelope's recipients, whatever the headers say.</param>
internal sealed record ReceivedMail(string To, MimeMessage Message);

/// <summary>A real SMTP server on loopback, which wants a login. It is down until it is started.</summary>
internal sealed class Postbox : IAsyncDisposable, IMessageStore, IUserAuthenticator
{
    public const string Password = "the postbox's password";

    private readonly HeldPort _port = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<ReceivedMail> _mails = new();
    private Task _running = Task.CompletedTask;

    public MailServer Server => new()
    {
        Host = "127.0.0.1",
        Port = _port.Address.Port,
        Security = MailSecurity.None,
        Username = "firerisk",
        Password = Password,
        From = "firerisk@example.org",
    };

    public IReadOnlyList<ReceivedMail> Mails => [.. _mails];

    public bool SawLogin { get; private set; }

    public IReadOnlyList<string> SubjectsFor(string address) =>
        [.. _mails.Where(mail => mail.To == address).Select(mail => mail.Message.Subject!)];

    /// <param name="certificate">With one, it offers STARTTLS, and takes no login before that.</param>
    public void Start(X509Certificate2? certificate = null)
    {
        var services = new ServiceProvider();
        services.Add((IMessageStore)this);
        services.Add((IUserAuthenticator)this);
        ISmtpServerOptions options = new SmtpServerOptionsBuilder().ServerName("postbox").Endpoint(endpoint =>
        {
            endpoint.Endpoint(_port.HandOver()).AuthenticationRequired().AllowUnsecureAuthentication(certificate is null);
            if (certificate is not null)
            {
                endpoint.Certificate(certificate);
            }
        }).Build();
        _running = new SmtpServer.SmtpServer(options, services).StartAsync(_stop.Token);
    }

    public async Task<SmtpResponse> SaveAsync(
        ISessionContext context, IMessageTransaction transaction, ReadOnlySequence<byte> buffer,
        CancellationToken cancellationToken)
    {
        using var bytes = new MemoryStream(buffer.ToArray());
        string to = string.Join(' ', transaction.To.Select(mailbox => mailbox.AsAddress()));
        _mails.Enqueue(new ReceivedMail(to, await MimeMessage.LoadAsync(bytes, cancellationToken)));
        return SmtpResponse.Ok;
    }

    public Task<bool> AuthenticateAsync(
        ISessionContext context, string user, string password, CancellationToken cancellationToken)
    {
        SawLogin = true;
        return Task.FromResult(password == Password);
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
        _port.Dispose();
    }
}
