using System.Net;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Web.Access;

namespace FireRisk.Service.Tests.Access;

public sealed class LoginTests
{
    private static readonly (string, string)[] FirstAdmin =
        [("name", "Admin"), ("email", "Admin@Example.org"), ("password", Person.Password)];

    [Fact]
    public async Task SetupLink_MakesOneAdmin_AndThenNoLinkWorks()
    {
        await using TestHost host = await TestHost.StartAsync();
        string[] links = [host.Get<PasswordLinks>().ForFirstAdmin()!, host.Get<PasswordLinks>().ForFirstAdmin()!];
        using Person admin = new(host), other = new(host);

        Assert.Contains("There is no admin yet", (await other.GetAsync("/login")).Body);
        Assert.Contains("has expired", (await other.PostAsync("/setup?code=guess", FirstAdmin)).Refusal);
        Assert.Contains("has expired", (await other.PostAsync("/setup", FirstAdmin)).Refusal);
        Assert.Equal("/", (await admin.PostAsync(links[0], FirstAdmin)).Location);

        Assert.Contains("admin@example.org", (await admin.GetAsync("/users")).Body);
        foreach (string link in links)
        {
            Answer again = await other.PostAsync(
                link, ("name", "Second"), ("email", "second@example.org"), ("password", Person.Password));
            Assert.Contains("has been used", again.Refusal);
        }

        Assert.Single(host.Get<UserStore>().All());
        Assert.Null(host.Get<PasswordLinks>().ForFirstAdmin());
    }

    [Fact]
    public async Task PasswordLink_SurvivesALookAndAWeakPassword_ButNotUseReplacementOrThreeDays()
    {
        await using TestHost host = await TestHost.StartAsync();
        User user = host.Get<UserStore>().Add(new UserDetails("Viewer", "viewer@example.org", Role.Viewer));
        PasswordLinks links = host.Get<PasswordLinks>();
        using var person = new Person(host);
        async Task<string?> Refusal(string link, string password = Person.Password) =>
            (await person.PostAsync(link, ("password", password))).Refusal;

        string old = links.For(user.Id);
        host.Clock.Advance(TimeSpan.FromDays(3));
        Assert.Contains("has expired", await Refusal(old));
        (string replaced, string link) = (links.For(user.Id), links.For(user.Id));
        Assert.Contains("has expired", await Refusal(replaced));
        Assert.Contains("has expired", (await person.PostAsync(link.Replace("set-password", "setup"), FirstAdmin)).Refusal);

        Assert.Contains("viewer@example.org", (await person.GetAsync(link)).Body);
        Assert.Contains("12 to 200 characters", await Refusal(link, "eleven char"));
        Assert.Contains("too easy", await Refusal(link, "123123123123"));
        Assert.Contains("too easy", await Refusal(link, "Viewer@example.org"));
        Assert.Null(await Refusal(link));
        Assert.Contains("has been used", await Refusal(link));
    }

    [Fact]
    public async Task Login_TellsNothingOfWhoHasAnAccount_AndGoesOnOnlyToAPageOfThisHost()
    {
        await using TestHost host = await TestHost.StartAsync();
        using Person viewer = await Person.LogInAsync(host, Role.Viewer);
        host.Get<UserStore>().Add(new UserDetails("Invited", "invited@example.org", Role.Admin));
        using var browser = new Person(host);

        foreach (string email in (string[])[viewer.User.Email, "invited@example.org", "nobody@example.org", ""])
        {
            Assert.Equal("The email address or the password is wrong.", (await browser.LogInAsync(email, "")).Refusal);
        }

        string login = (await browser.GetAsync("/alerts?resolved=true")).Location!;
        Answer welcome = await browser.LogInAsync($" {viewer.User.Email.ToUpperInvariant()}", page: login);
        Assert.Equal("/alerts?resolved=true", welcome.Location);
        string[] foreign = ["https://example.org/", "//example.org", "/\\example.org", "/\t/example.org", "/é"];
        foreach (string elsewhere in foreign)
        {
            Assert.Equal("/", (await browser.GetAsync($"/login?next={Uri.EscapeDataString(elsewhere)}")).Location);
        }
    }

    [Fact]
    public async Task WrongPasswords_AreLimitedForEachAccount()
    {
        await using TestHost host = await TestHost.StartAsync();
        using Person viewer = await Person.LogInAsync(host, Role.Viewer), manager = await Person.LogInAsync(host, Role.Manager);
        using var browser = new Person(host);

        for (int i = 0; i < 5; i++)
        {
            Assert.Contains("is wrong", (await browser.LogInAsync(viewer.User.Email, $"guess {i}")).Refusal);
        }

        Assert.Contains("too many", (await browser.LogInAsync(viewer.User.Email)).Refusal);
        Assert.Equal(HttpStatusCode.OK, (await viewer.GetAsync("/")).Status);
        Assert.Equal("/", (await browser.LogInAsync(manager.User.Email)).Location);
    }

    [Theory]
    [InlineData("", HttpStatusCode.TooManyRequests)]
    [InlineData("192.0.2.1", HttpStatusCode.TooManyRequests)]
    [InlineData("192.0.2.1, 127.0.0.0/8", HttpStatusCode.BadRequest)]
    public async Task Attempts_AreLimitedForEachClient_WhomOnlyAKnownProxyMayName(string proxies, HttpStatusCode asAnother)
    {
        await using TestHost host = await TestHost.StartAsync(Behind(proxies));
        using var browser = new Person(host) { Headers = { ["X-Forwarded-For"] = "2001:db8::1" } };

        for (int i = 0; i < 20; i++)
        {
            Assert.Equal(HttpStatusCode.BadRequest, (await browser.PostBareAsync("/login")).Status);
        }

        browser.Headers["X-Forwarded-For"] = "2001:db8::2";
        Answer limited = await browser.PostBareAsync("/setup");
        Assert.Equal(HttpStatusCode.TooManyRequests, limited.Status);
        Assert.Equal(TimeSpan.FromMinutes(1), limited.Headers.RetryAfter?.Delta);
        Assert.Equal(HttpStatusCode.OK, (await browser.GetAsync("/login")).Status);
        browser.Headers["X-Forwarded-For"] = "2001:db8:1::1";
        Assert.Equal(asAnother, (await browser.PostBareAsync("/login")).Status);
    }

    [Fact]
    public async Task Proxies_ThatAreNoAddress_StopTheStart()
    {
        RefusalException refusal = await Assert.ThrowsAsync<RefusalException>(() => TestHost.StartAsync(Behind("nginx")));

        Assert.Contains("access:proxies", refusal.Message);
    }

    [Fact]
    public async Task Cookies_BehindAProxyWithTls_AreSecureAndHiddenFromScripts()
    {
        await using TestHost host = await TestHost.StartAsync(Behind("127.0.0.1"));
        using Person viewer = await Person.LogInAsync(host, Role.Viewer);
        (string, string) token = await viewer.FormTokenAsync();
        viewer.Headers["X-Forwarded-Proto"] = "https";

        Answer answer = await viewer.PostBareAsync("/login", ("email", viewer.User.Email), ("password", Person.Password), token);

        Assert.Contains(answer.Headers.GetValues("Set-Cookie"), cookie =>
            cookie.StartsWith("firerisk-session=", StringComparison.Ordinal)
            && cookie.EndsWith("; secure; samesite=lax; httponly", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Demo_NeedsNoLogin_ButAnswersOnlyToItsOwnName()
    {
        await using TestHost host = await TestHost.StartAsync(settings => settings with { Demo = true });
        using var browser = new Person(host) { Headers = { ["Host"] = "localhost:5080" } };

        Assert.Equal("/", (await browser.GetAsync("/login")).Location);
        Assert.Contains("The demo has no login", (await browser.GetAsync("/tokens")).Body);
        browser.Headers["Host"] = "example.org";
        Assert.Equal(HttpStatusCode.MisdirectedRequest, (await browser.GetAsync("/users")).Status);
    }

    private static Func<ServiceSettings, ServiceSettings> Behind(string proxies) =>
        settings => settings with { Sections = SettingsSections.Of(("access:proxies", proxies)) };
}
