using System.Net;
using FireRisk.Service.Hosting;
using FireRisk.Service.Notifications;
using FireRisk.Service.People;
using FireRisk.Web;
using FireRisk.Web.Access;

namespace FireRisk.Service.Tests.Access;

public sealed class TokenTests
{
    [Fact]
    public async Task Token_IsShownOnce_OpensOnlyTheApi_AndIsRevokedOnlyByItsUserOrAnAdmin()
    {
        await using TestHost host = await TestHost.StartAsync();
        using Person owner = await Person.LogInAsync(host, Role.Manager), other = await Person.LogInAsync(host, Role.Manager);
        using Person admin = await Person.LogInAsync(host, Role.Admin), program = new(host);
        string token = (await owner.PostAsync("/tokens", ("name", "Helpdesk"), ("days", ""))).Secret;
        await owner.PostAsync("/tokens", ("name", "Spare"));
        program.Headers["Authorization"] = $"bearer {token}";

        Assert.Equal(HttpStatusCode.OK, (await program.GetAsync("/api/v1/meters")).Status);
        Assert.True((await program.GetAsync("/tokens")).AsksToLogIn);
        string list = (await owner.GetAsync("/tokens")).Body;
        Assert.Contains("last used on", list);
        Assert.DoesNotContain(token, list);

        Assert.Equal(HttpStatusCode.NotFound, (await other.PostAsync("/tokens?handler=Revoke", ("token", "1"))).Status);
        await owner.PostAsync("/tokens?handler=Revoke", ("token", "1"));
        await admin.PostAsync($"/users/{owner.User.Id}?handler=Revoke", ("token", "2"));
        Assert.Equal(HttpStatusCode.Unauthorized, (await program.GetAsync("/api/v1/meters")).Status);
        Assert.Empty(host.Get<ApiTokens>().Of(owner.User.Id));
    }

    [Fact]
    public async Task Token_NeverHasMoreThanItsUserHasNow()
    {
        await using TestHost host = await Estate.StartAsync();
        using Person program = Person.WithToken(host, Role.Manager);
        (User user, UserStore users) = (program.User, host.Get<UserStore>());
        string alert = $"/api/v1/alerts/{Estate.AlertOf(host, Estate.TheirMeter).Id}";
        async Task<HttpStatusCode> Acknowledge() => (await program.PostJsonAsync($"{alert}/acknowledge", "{}")).Status;

        Assert.Equal(HttpStatusCode.OK, await Acknowledge());
        users.Change(user.Id, new UserDetails(user.Name, user.Email, Role.Viewer));
        Assert.Equal(HttpStatusCode.Forbidden, await Acknowledge());
        users.Change(user.Id, new UserDetails(user.Name, user.Email, Role.Manager, host.Buildings(Estate.Ours)));
        Assert.Equal(HttpStatusCode.NotFound, await Acknowledge());
        host.Get<Departures>().Remove(user.Id, heir: null, "admin");
        Assert.Equal(HttpStatusCode.Unauthorized, await Acknowledge());
    }

    [Fact]
    public async Task Token_ThatOnlyReads_ChangesNothingForAnAdmin_AndExpires()
    {
        await using TestHost host = await Estate.StartAsync();
        using Person program = Person.WithToken(host, Role.Admin);
        program.Headers["Authorization"] = $"Bearer {host.Get<ApiTokens>().Create(program.User.Id, "Reader", days: 30)}";

        Assert.Equal(HttpStatusCode.Forbidden, (await program.PostJsonAsync("/api/v1/alerts/1/acknowledge", "{}")).Status);
        host.Clock.Advance(TimeSpan.FromDays(30) - TimeSpan.FromSeconds(1));
        Assert.Equal(HttpStatusCode.OK, (await program.GetAsync("/api/v1/alerts/1")).Status);
        host.Clock.Advance(TimeSpan.FromSeconds(1));
        Assert.Equal(HttpStatusCode.Unauthorized, (await program.GetAsync("/api/v1/alerts/1")).Status);
    }

    [Theory]
    [InlineData("Tests", false, null, "already a token")]
    [InlineData("", false, null, "Fill in")]
    [InlineData("New", true, null, "can only read")]
    [InlineData("New", false, 0, "1 to 3650 days")]
    [InlineData("New", false, int.MaxValue, "1 to 3650 days")]
    public async Task Token_WithAFault_IsRefusedByName(string name, bool mayChange, int? days, string cause)
    {
        using var scratch = new Scratch();
        await using FireRiskHost host = FireRiskHost.Open(ServiceSettings.OnFreePorts(scratch.Folder), create: true);
        long viewer = host.Get<UserStore>().Add(new UserDetails("Viewer", "viewer@example.org", Role.Viewer)).Id;
        ApiTokens tokens = host.Get<ApiTokens>();
        tokens.Create(viewer, "Tests");

        Assert.Contains(cause, Assert.Throws<RefusalException>(() => tokens.Create(viewer, name, mayChange, days)).Message);
    }
}
