using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.People;

namespace FireRisk.Service.Tests.Api;

public sealed class FixedRoutesTests
{
    [Fact]
    public async Task Demo_ListsMetersAndAlertsWithoutALogin()
    {
        await using TestHost host = await TestHost.StartAsync(settings => settings with { Demo = true });
        host.Get<MeterRegistry>().Add("a", "b");
        host.Import("b", Sample.Insulation(host.Now, 0.1));
        using var http = new HttpClient { BaseAddress = host.Http };

        using HttpResponseMessage first = await http.GetAsync("/api/v1/meters?limit=1");
        JsonElement alert = (await http.GetFromJsonAsync<JsonElement>("/api/v1/alerts"))[0];

        Assert.Equal("a", (await first.Content.ReadFromJsonAsync<JsonElement>())[0].GetProperty("id").GetString());
        Assert.Equal([$"<{host.Http}api/v1/meters?limit=1&cursor=a>; rel=\"next\""], first.Headers.GetValues("Link"));
        Assert.Equal(
            $"b {host.Now.UtcDateTime:s}Z insulation critical open",
            string.Join(' ', "meter time kind severity state".Split(' ').Select(field => alert.GetProperty(field).GetString())));
    }

    [Fact]
    public async Task Serve_Answers401UnderApi_EvenWhereThereIsNoRoute()
    {
        await using TestHost host = await TestHost.StartAsync();
        host.Get<SiteImport>().Run("buildings: [{ name: Mill }]");
        host.Get<UserStore>().Add(new UserDetails("Viewer", "viewer@example.org", Role.Viewer, host.Buildings("Mill")));
        using var http = new HttpClient { BaseAddress = host.Http };

        foreach (string path in (string[])["/api", "/api/v1/meters", "/API/v1/alerts", "/api/v2/nothing"])
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync(path)).StatusCode);
        }
    }
}
