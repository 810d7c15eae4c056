namespace FireRisk.Web.Frame;

/// <summary>Tells the browser to load nothing but this host's own files, and to keep no page in its cache.</summary>
internal static class SecurityHeaders
{
    // The style sheet's hash allows the one inline copy of it, in a self-contained report.
    private static readonly string Policy =
        $"default-src 'none'; script-src 'self'; style-src 'self' {Asset.Styles.PolicySource}; img-src 'self' data:; "
        + "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public static Task AddAsync(HttpContext context, RequestDelegate next)
    {
        // On starting, because an error page begins by clearing the headers.
        context.Response.OnStarting(() =>
        {
            IHeaderDictionary headers = context.Response.Headers;
            headers.TryAdd("Content-Security-Policy", Policy);
            headers.TryAdd("Cache-Control", "no-store");
            headers.XContentTypeOptions = "nosniff";
            headers["Referrer-Policy"] = "same-origin";
            return Task.CompletedTask;
        });
        return next(context);
    }
}
