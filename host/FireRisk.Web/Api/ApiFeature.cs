using System.Text.Json;
using System.Text.Json.Serialization;
using FireRisk.Service.Hosting;
using FireRisk.Web.Access;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace FireRisk.Web.Api;

/// <summary>The REST API. Its types are its own, so that a change inside the host cannot change what callers get.</summary>
internal sealed class ApiFeature : Feature
{
    public const string Root = "/api";

    private const int LargestBody = 64 * 1024;

    public override void AddServices(IServiceCollection services, ServiceSettings settings)
    {
        services.Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true);
        services.AddOpenApi(ApiDocument.Configure);
        services.ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
            json.SerializerOptions.RespectRequiredConstructorParameters = true;
            json.SerializerOptions.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
            json.SerializerOptions.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower, false));
        });
    }

    public override void UseMiddleware(WebApplication app) =>
        app.Use((context, next) =>
            context.Request.Path.StartsWithSegments(Root) ? Problems.ExplainAsync(context, next) : next(context));

    public override void MapRoutes(WebApplication app)
    {
        RouteGroupBuilder api = app.MapGroup($"{Root}/v1")
            .RequireRateLimiting(RateLimits.Api)
            .AddEndpointFilter(StatusRoutes.AddHeaderAsync)
            .WithMetadata(new RequestSizeLimitAttribute(LargestBody));
        PortfolioRoutes.Map(api.MapGroup("").WithTags("Buildings and boards"));
        StatusRoutes.Map(api.MapGroup("").WithTags("Status"));
        RiskRoutes.Map(api.MapGroup("/risk").WithTags("Fire risk"));
        MeterRoutes.Map(api.MapGroup("/meters").WithTags("Meters"));
        AlertRoutes.Map(api.MapGroup("/alerts").WithTags("Alerts"));
        WorkOrderRoutes.Map(api.MapGroup("").WithTags("Work orders"));
        app.MapOpenApi($"{Root}/{{documentName}}/openapi.json").RequireRateLimiting(RateLimits.Api);
    }
}
