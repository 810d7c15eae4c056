using System.Data.Common;
using FireRisk.Service.Estate;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using FireRisk.Service.Words;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Http.Features;

namespace FireRisk.Web;

/// <summary>Who is asking, and what time it is for them.</summary>
internal static class RequestFacts
{
    /// <summary>Nobody, until a login, a token or the demo says otherwise.</summary>
    public static Visitor Visitor(this HttpContext context) => context.Features.Get<Visitor>() ?? Service.People.Visitor.Nobody;

    public static void SetVisitor(this HttpContext context, Visitor visitor) => context.Features.Set(visitor);

    /// <summary>
    /// The id of the building that an address names. Somebody else's is not found, like one that does not exist.
    /// </summary>
    public static long? VisibleBuilding(this HttpContext context, string? name) =>
        context.RequestServices.GetRequiredService<SiteStore>().BuildingNamed(name) is { } id && context.Visitor().CanSee(id)
            ? id
            : null;

    /// <summary>What was posted in a field, for a refused form to show again.</summary>
    public static string? Typed(this HttpContext context, string field) =>
        context.Features.Get<IFormFeature>()?.Form?[field].FirstOrDefault();

    /// <summary>The page that a form was sent from, if the browser names one of this host's; otherwise the overview.</summary>
    public static string PageOfForm(this HttpContext context)
    {
        bool isOurs = Uri.TryCreate(context.Request.Headers.Referer, UriKind.Absolute, out Uri? page)
            && page.Authority.Equals(context.Request.Host.Value, StringComparison.OrdinalIgnoreCase)
            && !page.AbsolutePath.StartsWith("//", StringComparison.Ordinal);
        return isOurs ? page!.PathAndQuery : "/";
    }

    /// <summary>The address of the login, which then leads back to the page that was wanted, or whose form was sent.</summary>
    public static string LoginAndBack(this HttpContext context)
    {
        string back = HttpMethods.IsPost(context.Request.Method)
            ? context.PageOfForm()
            : context.Request.GetEncodedPathAndQuery();
        return back == "/" ? "/login" : "/login" + QueryString.Create("next", back);
    }

    /// <summary>The browser's time zone, which the page's script leaves in a cookie; without one, the host's.</summary>
    public static LocalTime LocalTime(this HttpContext context)
    {
        if (context.Features.Get<LocalTime>() is not { } local)
        {
            TimeProvider clock = context.RequestServices.GetRequiredService<TimeProvider>();
            TimeZoneInfo zone = Service.Words.LocalTime.FindZone(context.Request.Cookies["firerisk-zone"]) ?? clock.LocalTimeZone;
            local = new LocalTime(zone, clock.GetUtcNow()) { SiteZone = SiteZone(context) };
            context.Features.Set(local);
        }

        return local;
    }

    private static TimeZoneInfo? SiteZone(HttpContext context)
    {
        try
        {
            return context.RequestServices.GetRequiredService<SiteStore>().Current.Site.TimeZone;
        }
        catch (Exception failure) when (failure is DbException || Database.IsOutage(failure))
        {
            // The page that says so needs the time too.
            return null;
        }
    }
}
