using System.Text.Json;
using FireRisk.Service.Hosting;
using FireRisk.Service.Storage;

namespace FireRisk.Web.Api;

/// <summary>Gives every failure of the API as a problem document (RFC 9457) that names the cause.</summary>
internal static class Problems
{
    private const string NotJson = "Send the body with Content-Type: application/json.";

    public static async Task ExplainAsync(HttpContext context, RequestDelegate next)
    {
        HttpResponse response = context.Response;
        string? detail = null;
        try
        {
            // PostgreSQL would fail on it, where SQLite finds nothing.
            await (context.Request.QueryString.Value?.Contains("%00", StringComparison.Ordinal) == true
                ? throw new RefusalException("The query holds a NUL character.")
                : next(context));
        }
        catch (Exception failure) when (!response.HasStarted && Expected(failure) is { } problem)
        {
            response.Clear();
            (response.StatusCode, detail) = problem;
        }

        if (response is { HasStarted: false, StatusCode: >= StatusCodes.Status400BadRequest })
        {
            await Results.Problem(detail ?? Usual(response.StatusCode), statusCode: response.StatusCode).ExecuteAsync(context);
        }
    }

    private static (int Status, string Detail)? Expected(Exception failure) => failure switch
    {
        BadHttpRequestException { StatusCode: StatusCodes.Status415UnsupportedMediaType } =>
            (StatusCodes.Status415UnsupportedMediaType, NotJson),
        RefusalException => (StatusCodes.Status400BadRequest, failure.Message),
        BadHttpRequestException { InnerException: JsonException json } =>
            (StatusCodes.Status400BadRequest, $"The body is not JSON, lacks a field, or has a wrong one, at {json.Path ?? "$"}."),
        BadHttpRequestException bad => (bad.StatusCode, bad.Message),
        _ when Database.IsOutage(failure) => (StatusCodes.Status503ServiceUnavailable, "The database is not available."),
        _ => null,
    };

    private static string? Usual(int status) => status switch
    {
        StatusCodes.Status401Unauthorized => "Send a valid API token, as the header Authorization: Bearer TOKEN.",
        StatusCodes.Status404NotFound => "There is no such route. /api/v1/openapi.json lists them.",
        StatusCodes.Status413PayloadTooLarge => "The body is too large.",
        StatusCodes.Status415UnsupportedMediaType => NotJson,
        StatusCodes.Status429TooManyRequests => "Too many requests. Wait for as many seconds as Retry-After gives.",
        _ => null,
    };
}
