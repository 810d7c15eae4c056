using System.Data.Common;
using FireRisk.Service.Hosting;
using FireRisk.Service.Storage;

namespace FireRisk.Web.Frame;

/// <summary>Answers 503 while the database is away. It is plain text, because drawing any page may need the database.</summary>
internal sealed partial class DatabaseOutage(TimeProvider clock, ILogger<DatabaseOutage> log)
{
    private const string Text =
        "FireRisk cannot reach its database, so the state of your boards is unknown just now.\n" +
        "The meters keep their readings. Try again in a minute, and tell the host's operator if it lasts.\n";

    private readonly LogLimit _limit = new(perMinute: 1, clock);

    public async Task AnswerAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception failure) when (!context.Response.HasStarted && CauseOf(failure) is { } cause)
        {
            if (_limit.Allows(out _))
            {
                LogOutage(cause.Message);
            }

            context.Response.Clear();
            context.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
            context.Response.Headers.RetryAfter = "60";
            context.Response.Headers.CacheControl = "no-store";
            context.Response.ContentType = "text/plain; charset=utf-8";
            await context.Response.WriteAsync(Text, context.RequestAborted);
        }
    }

    // The cookies' keys are in the database too, and their library wraps what it meets.
    private static Exception? CauseOf(Exception? failure) => failure switch
    {
        null => null,
        DbException when Database.IsUnavailable(failure) => failure,
        _ => CauseOf(failure.InnerException),
    };

    [LoggerMessage(LogLevel.Error, "Pages answer 503 while the database is away: {Cause}")]
    private partial void LogOutage(string cause);
}
