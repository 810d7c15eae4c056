using System.Text.Json.Nodes;
using FireRisk.Service.Alerts;
using FireRisk.Service.People;
using FireRisk.Service.Tests.Access;

namespace FireRisk.Service.Tests.Api;

public sealed class OpenApiTests
{
    [Fact]
    public async Task EveryRoute_IsInTheDocumentAndTheManual_AndAnswersAsItsSchemaSays()
    {
        await using TestHost host = await Estate.StartAsync();
        host.Import(Estate.OurMeter, Sample.Load(host.Now, 10));
        using Person program = Person.WithToken(host, Role.Viewer);
        JsonNode document = JsonNode.Parse((await program.GetAsync("/api/v1/openapi.json")).Body)!;
        string manual = await File.ReadAllTextAsync(Repository.PathOf("docs/api.md"));
        var ours = Subject.Of(host, Estate.OurMeter, user: 0);

        foreach (Route route in Route.Discover(host).Where(each => each.Pattern.Contains("/api/v1/")))
        {
            string path = route.Pattern.Replace(":long", "");
            JsonNode operation = document["paths"]![path]![route.Posts ? "post" : "get"]!;
            Assert.NotNull(operation["summary"]);
            Assert.Contains($"`{(route.Posts ? "POST" : "GET")} {path["/api/v1".Length..]}`", manual);
            if (!route.Posts)
            {
                JsonNode answer = JsonNode.Parse((await program.GetAsync($"{route.Path(ours)}&limit=5000")).Body)!;
                Assert.Empty(Faults(answer, operation["responses"]!["200"]!["content"]!["application/json"]!["schema"]!, path));
            }
        }

        JsonNode components = document["components"]!;
        Assert.Equal("string", (string?)components["schemas"]!["Meter"]!["properties"]!["id"]!["type"]);
        Assert.Null(components["schemas"]!["Meter"]!["additionalProperties"]);
        Assert.Equal("bearer", (string?)components["securitySchemes"]!["token"]!["scheme"]);
    }

    /// <summary>As much of JSON Schema as the document uses, and stricter in one way: every field must be described.</summary>
    private static IEnumerable<string> Faults(JsonNode? value, JsonNode? schema, string at)
    {
        if (schema?["$ref"] is { } reference)
        {
            return Faults(value, schema.Root["components"]!["schemas"]![((string)reference!).Split('/')[^1]], at);
        }

        if (schema?["oneOf"] is JsonArray choices)
        {
            return choices.Select(choice => Faults(value, choice, at).ToList()).MinBy(faults => faults.Count)!;
        }

        string kind = value?.GetValueKind().ToString().ToLowerInvariant() ?? "null";
        string type = kind is "true" or "false" ? "boolean" : kind;
        if (schema?["type"]?.ToJsonString().Replace("integer", "number").Contains(type) != true
            || (schema["enum"] is JsonArray allowed && !allowed.Any(each => JsonNode.DeepEquals(each, value))))
        {
            return [$"{at}: {type}"];
        }

        return value switch
        {
            JsonArray items => items.SelectMany(item => Faults(item, schema["items"], $"{at}[]")),
            JsonObject fields => fields
                .SelectMany(field =>
                    Faults(field.Value, schema["properties"]?[field.Key] ?? schema["additionalProperties"], $"{at}.{field.Key}"))
                .Concat((schema["required"]?.AsArray() ?? [])
                    .Where(name => !fields.ContainsKey((string)name!)).Select(name => $"{at}: no {name}")),
            _ => [],
        };
    }
}
