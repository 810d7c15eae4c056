using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace FireRisk.Service.Tests.Notifications;

internal sealed record ReceivedCall(string Path, string Id, string Timestamp, string Signature, string Body)
{
    public JsonElement Json => JsonSerializer.Deserialize<JsonElement>(Body);

    public string Type => Json.GetProperty("type").GetString()!;

    /// <summary>Checks it as docs/notifications.md tells a receiver to.</summary>
    public bool IsSignedWith(string secret) => Signature == "v1," + Convert.ToBase64String(
        HMACSHA256.HashData(
            Convert.FromBase64String(secret["whsec_".Length..]), Encoding.UTF8.GetBytes($"{Id}.{Timestamp}.{Body}")));
}

/// <summary>A real HTTP server on loopback that receives webhooks. It is down until it is started.</summary>
internal sealed class Listener : IAsyncDisposable
{
    public const string Token = "token-in-the-address";

    private readonly HeldPort _port = new();
    private readonly ConcurrentQueue<ReceivedCall> _calls = new();
    private WebApplication? _app;

    public string Url => $"http://{_port.Address}/hook/{Token}";

    public IReadOnlyList<ReceivedCall> Calls => [.. _calls];

    public int Status { get; set; } = StatusCodes.Status204NoContent;

    /// <summary>It answers only once this is done.</summary>
    public Task Hold { get; set; } = Task.CompletedTask;

    /// <param name="certificate">With one, it speaks HTTPS.</param>
    public Task StartAsync(X509Certificate2? certificate = null)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel => kestrel.Listen(
            _port.HandOver(),
            port =>
            {
                if (certificate is not null)
                {
                    port.UseHttps(certificate);
                }
            }));
        _app = builder.Build();
        _app.Run(async (HttpContext context) =>
        {
            using var body = new StreamReader(context.Request.Body);
            IHeaderDictionary headers = context.Request.Headers;
            _calls.Enqueue(new ReceivedCall(
                context.Request.Path, headers["webhook-id"]!, headers["webhook-timestamp"]!, headers["webhook-signature"]!,
                await body.ReadToEndAsync()));
            await Hold.WaitAsync(context.RequestAborted);
            context.Response.StatusCode = Status;
            context.Response.Headers.Location = "/elsewhere";
        });
        return _app.StartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await (_app?.DisposeAsync() ?? ValueTask.CompletedTask);
        _port.Dispose();
    }
}
