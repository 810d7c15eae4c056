using System.Net;
using System.Xml.Linq;
using FireRisk.Service.Hosting;
using FireRisk.Service.Notifications;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using FireRisk.Web;
using FireRisk.Web.Access;

namespace FireRisk.Service.Tests.Access;

public sealed class SessionTests
{
    [Fact]
    public async Task SessionAndOpenForm_OutliveARestart_AndWorkOnASecondHost()
    {
        await using TestHost host = await TestHost.StartAsync();
        using Person manager = await Person.LogInAsync(host, Role.Manager);
        (string, string) openForm = await manager.FormTokenAsync();

        await host.RestartAsync();
        await using FireRiskHost second = await FireRiskHost.StartAsync(host.Settings);
        using var there = new Person(() => second.Http, manager.Cookies);

        Assert.Equal(HttpStatusCode.OK, (await manager.PostBareAsync("/tokens", ("name", "Here"), openForm)).Status);
        Assert.Equal(HttpStatusCode.OK, (await there.PostBareAsync("/tokens", ("name", "There"), openForm)).Status);
        Assert.Equal(1, host.Get<Database>().Read(sql => sql.First<int>("SELECT COUNT(*) FROM cookie_keys")));
    }

    [Fact]
    public async Task CookieKeys_MadeByTwoHostsAtOnce_KeepOnlyTheFirst()
    {
        using var scratch = new Scratch();
        await using FireRiskHost host = FireRiskHost.Open(ServiceSettings.OnFreePorts(scratch.Folder), create: true);
        CookieKeys one = new(host.Get<Database>()), other = new(host.Get<Database>());

        one.StoreElement(new XElement("first"), "");
        other.StoreElement(new XElement("second"), "");
        Assert.Equal(["first"], other.GetAllElements().Select(key => key.Name.LocalName));

        other.StoreElement(new XElement("later"), "");
        Assert.Equal(["first", "later"], one.GetAllElements().Select(key => key.Name.LocalName));
    }

    [Theory]
    [InlineData("logout")]
    [InlineData("removal")]
    [InlineData("new role")]
    [InlineData("new password")]
    [InlineData("password link")]
    [InlineData("thirty days")]
    public async Task Session_EvenACopyOfItsCookie_EndsWith(string cause)
    {
        await using TestHost host = await TestHost.StartAsync();
        using Person manager = await Person.LogInAsync(host, Role.Manager);
        using var copy = new Person(host);
        Cookie session = manager.Cookies.GetAllCookies()["firerisk-session"]!;
        copy.Cookies.Add(new Cookie(session.Name, session.Value, session.Path, session.Domain));
        (User user, UserStore users) = (manager.User, host.Get<UserStore>());
        Assert.Equal(HttpStatusCode.OK, (await copy.GetAsync("/alerts")).Status);

        await (cause switch
        {
            "logout" => manager.PostAsync("/logout"),
            "removal" => Task.Run(() => host.Get<Departures>().Remove(user.Id, heir: null, "admin")),
            "new role" => Task.Run(() => users.Change(user.Id, new UserDetails(user.Name, user.Email, Role.Admin))),
            "new password" => manager.PostAsync("/password", ("current", Person.Password), ("password", "another long phrase")),
            "password link" => manager.PostAsync(host.Get<PasswordLinks>().For(user.Id), ("password", "another long phrase")),
            _ => Task.Run(() => host.Clock.Advance(TimeSpan.FromDays(30))),
        });

        Assert.True((await copy.GetAsync("/alerts")).AsksToLogIn);
        Assert.Equal(HttpStatusCode.Unauthorized, (await copy.GetAsync("/api/v1/alerts")).Status);
    }

    [Fact]
    public async Task ChangeOfPassword_NeedsTheCurrentOne_AndKeepsThisBrowserLoggedIn()
    {
        await using TestHost host = await TestHost.StartAsync();
        using Person viewer = await Person.LogInAsync(host, Role.Viewer), phone = new(host);

        Answer wrong = await viewer.PostAsync("/password", ("current", "not the password"), ("password", "another long phrase"));
        await viewer.PostAsync("/password", ("current", Person.Password), ("password", "another long phrase"));

        Assert.Equal("The current password is wrong.", wrong.Refusal);
        Assert.Contains("Your password is changed", (await viewer.GetAsync("/")).Body);
        Assert.Contains("is wrong", (await phone.LogInAsync(viewer.User.Email)).Refusal);
        Assert.Equal("/", (await phone.LogInAsync(viewer.User.Email, "another long phrase")).Location);
    }
}
