using System.Net;
using FireRisk.Service.People;
using FireRisk.Testing.Servers;
using FireRisk.Web.Access;

namespace FireRisk.Service.Tests.Access;

[Collection(nameof(OnePostgreSql))]
public sealed class OnPostgreSqlTests(PostgreSql postgres)
{
    [SkippableFact]
    public async Task Users_FromTheSetupLinkToTheirRemoval_CanReadEveryRouteThatTheyMay()
    {
        string database = await postgres.NewDatabaseAsync();
        await using TestHost host = await Estate.StartAsync(settings => settings with { Postgres = database });
        using var admin = new Person(host);
        string setup = host.Get<PasswordLinks>().ForFirstAdmin()!;
        await admin.PostAsync(setup, ("name", "Admin"), ("email", "admin@example.org"), ("password", Person.Password));
        await admin.PostAsync("/logout");
        Assert.Equal("/", (await admin.LogInAsync("admin@example.org")).Location);
        using Walker manager = await Walker.StartAsync(host, Role.Manager, Estate.Ours);
        var ours = Subject.Of(host, Estate.OurMeter, manager.Browser.User.Id);

        List<Route> routes = Route.Discover(host).FindAll(route => !route.Posts);
        foreach (Route route in routes)
        {
            Answer answer = await admin.GetAsync(
                route.Path(route.Pattern == "/export.csv" ? ours with { Board = ours.Meter } : ours));
            Assert.True(answer.Status == HttpStatusCode.OK || answer.Location == "/", $"{route}: {answer.Status}");
            answer = await manager.GetAsync(route, route.Path(ours, withQuery: false));
            Assert.True(answer.Status < HttpStatusCode.InternalServerError, $"{route}: {answer.Status}");
            Assert.DoesNotContain(Estate.Hidden, answer.Body);
        }

        Answer first = await admin.GetAsync($"/api/v1/meters/{Estate.OurMeter}/readings?limit=1000&kind=loop");
        Answer rest = await admin.GetAsync(first.Headers.GetValues("Link").Single().Split('<', '>')[1]);
        Assert.Equal(90 * 12, first.Json.GetArrayLength() + rest.Json.GetArrayLength());

        await admin.PostAsync($"/users/{ours.User}?handler=Remove");
        Assert.True((await manager.Browser.GetAsync("/")).AsksToLogIn);
        Assert.Empty(host.Get<ApiTokens>().Of(ours.User));
    }
}
