using System.Net;
using System.Text.Json;
using FireRisk.Service.Hosting;
using FireRisk.Web;
using FireRisk.Web.Access;

namespace FireRisk.Cli.Tests.Access;

public sealed class AccessVerbTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task LockedOutAdmin_GetsBackInByALink_AndATokenOpensTheRunningHost()
    {
        await using FireRiskHost host = await FireRiskHost.StartAsync(ServiceSettings.OnFreePorts(_scratch.Folder));
        PasswordLinks links = host.Get<PasswordLinks>();
        links.CreateFirstAdmin(links.ForFirstAdmin()!.Split('=')[1], "Admin", "admin@example.org", "a forgotten password");
        using var http = new HttpClient { BaseAddress = host.Http };

        JsonElement reset = await Run.Json("user", "reset", "Admin@example.org", "--data", _scratch.Folder);
        JsonElement token =
            await Run.Json("token", "add", "admin@example.org", "--name", "Prometheus", "--data", _scratch.Folder);

        Assert.StartsWith("http://127.0.0.1:5080/set-password?code=", reset.GetProperty("link").GetString());
        Assert.Contains("Choose a password</h1>", await http.GetStringAsync(reset.GetProperty("path").GetString()));
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync("/metrics")).StatusCode);
        http.DefaultRequestHeaders.Authorization = new("Bearer", token.GetProperty("token").GetString());
        Assert.Contains("firerisk_boards", await http.GetStringAsync("/metrics"));
    }

    [Fact]
    public async Task UserAdd_IsListed_AndAMistakeIsRefusedByName()
    {
        string[] data = ["--data", _scratch.Folder];
        await Run.Json(["user", "add", "viewer@example.org", "--role", "viewer", "--name", "Caretaker", .. data]);

        Run list = await Run.Firerisk(["user", "list", .. data]);
        Assert.Matches("viewer@example.org +Caretaker +viewer +all +not yet", list.Output);
        string[] add = ["user", "add", "a@example.org", .. data];
        Assert.Contains("no building \"Mill\"", await Run.Refusal([.. add, "--role", "viewer", "--building", "Mill"]));
        Assert.Contains("'owner' not recognized", await Run.Refusal([.. add, "--role", "owner"]));
        Assert.Contains("no user a@example.org", await Run.Refusal(["user", "reset", "a@example.org", .. data]));
    }

    [Fact]
    public void Link_OfAHostThatListensEverywhere_NamesTheMachine() =>
        Assert.Equal($"https://{Dns.GetHostName()}:8443/setup", PasswordLinks.Address("https://0.0.0.0:8443/", "/setup"));
}
