using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.RateLimiting;

namespace FireRisk.Web.Access;

/// <summary>A page that takes a password, and starts a session if all is well.</summary>
[EnableRateLimiting(RateLimits.Passwords)]
[RequestSizeLimit(16 * 1024)]
internal abstract class PasswordPage : DashboardPage
{
    [BindProperty]
    public string? Password { get; set; }

    protected override Role RoleToRead => Role.Nobody;

    protected override Role RoleToPost => RoleToRead;

    /// <param name="start">Gives the secret of the new session, or refuses.</param>
    protected async Task<IActionResult> StartSessionAsync(Func<string> start, Func<IActionResult> then)
    {
        try
        {
            await HttpContext.KeepSessionAsync(start());
            return then();
        }
        catch (RefusalException refusal)
        {
            return Refuse(refusal.Message);
        }
    }
}
