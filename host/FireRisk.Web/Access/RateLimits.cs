using System.Globalization;
using System.Net;
using System.Threading.RateLimiting;

namespace FireRisk.Web.Access;

/// <summary>The policies of ASP.NET Core's rate limiter. Each host counts for itself.</summary>
internal static class RateLimits
{
    /// <summary>For a page that hashes a password when it is posted: by the client's address.</summary>
    public const string Passwords = nameof(Passwords);

    /// <summary>For the API: by user.</summary>
    public const string Api = nameof(Api);

    public const int PasswordsPerMinute = 20;
    public const int ApiRequestsPerMinute = 1200;

    public static IServiceCollection AddRateLimits(this IServiceCollection services) => services.AddRateLimiter(limits =>
    {
        limits.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
        limits.OnRejected = (rejected, _) =>
        {
            rejected.HttpContext.Response.Headers.RetryAfter = "60";
            return ValueTask.CompletedTask;
        };
        limits.AddPolicy(Passwords, context =>
            PerMinute(HttpMethods.IsPost(context.Request.Method) ? Client(context) : null, PasswordsPerMinute));
        limits.AddPolicy(Api, context =>
            PerMinute(context.Account()?.Id.ToString(CultureInfo.InvariantCulture), ApiRequestsPerMinute));
    });

    /// <param name="key">Null for no limit.</param>
    public static RateLimitPartition<string> PerMinute(string? key, int permits) => key is null
        ? RateLimitPartition.GetNoLimiter("")
        : RateLimitPartition.GetFixedWindowLimiter(
            key, _ => new FixedWindowRateLimiterOptions { PermitLimit = permits, Window = TimeSpan.FromMinutes(1) });

    // One IPv6 client has a whole /64 of addresses.
    private static string Client(HttpContext context)
    {
        IPAddress address = (context.Connection.RemoteIpAddress ?? IPAddress.Any).MapToIPv6();
        return Convert.ToHexString(address.GetAddressBytes(), 0, address.IsIPv4MappedToIPv6 ? 16 : 8);
    }
}
