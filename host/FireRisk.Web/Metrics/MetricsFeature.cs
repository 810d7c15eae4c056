using FireRisk.Service.Hosting;
using FireRisk.Web.Access;

namespace FireRisk.Web.Metrics;

/// <summary>GET /metrics, for Prometheus. Like the API it takes a token.</summary>
internal sealed class MetricsFeature : Feature
{
    public override void AddServices(IServiceCollection services, ServiceSettings settings) =>
        services.AddSingleton<HostMetrics>();

    public override void MapRoutes(WebApplication app) =>
        app.MapGet("/metrics", Scrape).RequireRateLimiting(RateLimits.Api).ExcludeFromDescription();

    private static IResult Scrape(HttpContext context, HostMetrics metrics) => context.Visitor().Buildings is null
        ? Results.Stream(body => metrics.WriteAsync(body, context.RequestAborted), HostMetrics.ContentType)
        : Results.Text("The metrics need a user who has all buildings.", statusCode: StatusCodes.Status403Forbidden);
}
