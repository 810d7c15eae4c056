using System.Net;
using System.Net.Http.Headers;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace FireRisk.Web.Access;

/// <summary>
/// Finds out who is asking, and turns a stranger away before a body is read. A route is closed unless it is marked
/// <see cref="IAllowAnonymous"/>. Roles and buildings are checked by the routes themselves.
/// </summary>
internal sealed class Gate(ServiceSettings settings, Sessions sessions, ApiTokens tokens) : IMiddleware
{
    private const string Bearer = "Bearer";

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        if (settings.Demo)
        {
            return NamesThisMachine(context.Request.Host) ? next(context) : RefuseForeignName(context);
        }

        return context.Request.Path.StartsWithSegments("/api") || context.Request.Path.StartsWithSegments("/metrics")
            ? AdmitProgram(context, next)
            : AdmitPerson(context, next);
    }

    private Task AdmitProgram(HttpContext context, RequestDelegate next)
    {
        if (AuthenticationHeaderValue.TryParse(context.Request.Headers.Authorization, out AuthenticationHeaderValue? header)
            && header.Scheme.Equals(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            if (tokens.Use(header.Parameter) is var (user, token))
            {
                context.SetAccount(user, token.MayChange ? Role.Manager : Role.Viewer);
                context.Features.Set(token);
            }
        }
        else if (sessions.Find(context.SessionSecret()) is { } user)
        {
            // These routes take no anti-forgery token, so a cookie, which a browser sends unasked, may only read.
            context.SetAccount(user, Role.Viewer);
        }

        if (context.Account() is not null)
        {
            return next(context);
        }

        context.Response.Headers.WWWAuthenticate = Bearer;
        return Results.Unauthorized().ExecuteAsync(context);
    }

    private Task AdmitPerson(HttpContext context, RequestDelegate next)
    {
        EndpointMetadataCollection? route = context.GetEndpoint()?.Metadata;
        bool open = route?.GetMetadata<IAllowAnonymous>() is not null;

        // The health check and the style sheet must work without the database.
        bool anybodys = open && route?.GetMetadata<PageActionDescriptor>() is null;
        if (!anybodys && sessions.Find(context.SessionSecret()) is { } user)
        {
            context.SetAccount(user, Role.Admin);
        }

        if (open || route is null || context.Account() is not null)
        {
            return next(context);
        }

        context.Response.Redirect(context.LoginAndBack());
        return Task.CompletedTask;
    }

    // A web site could otherwise point a name of its own at loopback, and use the demo as an admin from the user's browser.
    private static bool NamesThisMachine(HostString host) =>
        !host.HasValue || host.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || IPAddress.TryParse(host.Host, out _);

    private static Task RefuseForeignName(HttpContext context) => Results
        .Text("The demo has no login, so it answers only as localhost.", statusCode: StatusCodes.Status421MisdirectedRequest)
        .ExecuteAsync(context);
}
