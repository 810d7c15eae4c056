using System.Text.RegularExpressions;
using FireRisk.Service.Portfolio;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.Routing;

namespace FireRisk.Service.Tests.Access;

/// <summary>What a request is about. It fills a route's parameters, and goes in the query and the form as well.</summary>
internal sealed record Subject(string Building, string Board, string Meter, long Place, long Alert, long User)
{
    public static Subject Missing { get; } = new("No building", "No board", "no-meter", 999, 999, 999);

    public Dictionary<string, string> Fields =>
        new() { ["name"] = Building, ["building"] = Building, ["board"] = Board, ["meter"] = Meter };

    public static Subject Of(TestHost host, string meter, long user)
    {
        BoardSummary board = host.Get<PortfolioQueries>().Board(meter)!;
        return new Subject(board.Building, board.Name, meter, board.Id, Estate.AlertOf(host, meter).Id, user);
    }
}

/// <summary>One thing that can be asked of the host: a method of an endpoint, or a handler of a page.</summary>
internal sealed partial record Route(string Pattern, bool Posts, string? Handler, bool IsPage)
{
    public bool TakesToken => Pattern.StartsWith("/api/", StringComparison.Ordinal) || Pattern == "/metrics";

    public bool NamesItsSubject => Parameter().Matches(Pattern).Any(parameter => parameter.Groups[1].Value is not "documentName");

    /// <summary>It takes away what other routes need, so it is tried after them.</summary>
    public bool Ends => Handler is "Resolve" or "Retire" or "Replace" || Handler?.Contains("Remove") == true;

    /// <summary>Every route of a running host, from its own routing table.</summary>
    public static List<Route> Discover(TestHost host) =>
    [
        .. host.Get<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>().SelectMany(endpoint =>
        {
            string pattern = "/" + endpoint.RoutePattern.RawText!.Trim('/');
            return endpoint.Metadata.GetMetadata<CompiledPageActionDescriptor>() is { } page
                ? page.HandlerMethods
                    .Select(handler => new Route(pattern, !HttpMethods.IsGet(handler.HttpMethod), handler.Name, true))
                : (endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? [HttpMethods.Get])
                    .Select(method => new Route(pattern, !HttpMethods.IsGet(method), null, false));
        }),
    ];

    public string Path(Subject subject, bool withQuery = true)
    {
        string path = Parameter().Replace(Pattern, parameter => parameter.Groups[1].Value switch
        {
            "meter" or "board" => subject.Meter,
            "place" => $"{subject.Place}",
            "id" => $"{(Pattern.StartsWith("/users", StringComparison.Ordinal) ? subject.User : subject.Alert)}",
            "documentName" => "v1",
            _ => throw new InvalidOperationException($"Give the walk a value for {parameter} in {Pattern}."),
        });

        // An export takes a board by its key, and pages take it by its name.
        Dictionary<string, string> fields = (Pattern == "/export.csv" ? subject with { Board = subject.Meter } : subject).Fields;
        QueryString query = withQuery ? QueryString.Create(fields!) : QueryString.Empty;
        return path + (Handler is null ? query : query.Add("handler", Handler));
    }

    public override string ToString() => $"{(Posts ? "POST" : "GET")} {Pattern} {Handler}".TrimEnd();

    [GeneratedRegex(@"\{(\w+)[^}]*\}")]
    private static partial Regex Parameter();
}
