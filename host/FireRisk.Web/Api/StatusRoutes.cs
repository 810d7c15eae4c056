using System.ComponentModel;
using FireRisk.Service.Hazards;
using FireRisk.Service.People;
using FireRisk.Web.Access;
using Microsoft.AspNetCore.Routing;

namespace FireRisk.Web.Api;

/// <summary>Tells programs when an answer, such as an empty list of alerts, may be out of date.</summary>
internal static class StatusRoutes
{
    private const string Header = "FireRisk-Estimates";

    public static void Map(RouteGroupBuilder api) =>
        api.MapGet("/status", Status).Is("getStatus", "Whether the estimates, and so all other answers, are current.");

    public static ValueTask<object?> AddHeaderAsync(EndpointFilterInvocationContext call, EndpointFilterDelegate next)
    {
        bool behind = call.HttpContext.RequestServices.GetRequiredService<Lag>().Why() is not null;
        call.HttpContext.Response.Headers[Header] = behind ? "behind" : "current";
        return next(call);
    }

    private static ApiStatus Status(HttpContext context, Lag lag) => new(lag.Why(), context.Account()?.Role);

    private sealed class ApiStatus(string? cause, Role? role)
    {
        [Description("While it is true, a new danger would neither show nor raise an alert.")]
        public bool EstimatesBehind => cause is not null;

        [Description("Why they are behind. Only an admin's token is told.")]
        public string? Cause => role == Role.Admin ? cause : null;
    }
}
