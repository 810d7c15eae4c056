namespace FireRisk.Web.Frame;

/// <summary>Gives a browser a page, in plain words, in place of a bare status code.</summary>
internal sealed record ProblemPage(string Title, string Advice)
{
    public static async Task WriteAsync(HttpContext context)
    {
        if (context.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal)
            && !context.Request.Path.StartsWithSegments("/api"))
        {
            string page = await Views.RenderAsync(context, "/Frame/Problem.cshtml", For(context.Response.StatusCode));
            context.Response.ContentType = "text/html; charset=utf-8";
            await context.Response.WriteAsync(page, context.RequestAborted);
        }
    }

    private static ProblemPage For(int status) => status switch
    {
        StatusCodes.Status400BadRequest or StatusCodes.Status405MethodNotAllowed =>
            new("That could not be accepted",
                "The form may have expired or been too large. Go back to it, and send it again."),
        StatusCodes.Status401Unauthorized or StatusCodes.Status403Forbidden =>
            new("You are not allowed to do that", "Ask an admin if your role or your buildings should change."),
        StatusCodes.Status404NotFound =>
            new("There is no such page", "It may have been removed, or belong to a building that you cannot see."),
        StatusCodes.Status413PayloadTooLarge => new("That is too large", "Nothing was changed. Send a smaller file."),
        StatusCodes.Status429TooManyRequests => new("Too many attempts", "Wait a minute, then try again."),
        _ => new("FireRisk cannot show this page",
            "The state of your boards is unknown until it can. The host's log gives the cause."),
    };
}
