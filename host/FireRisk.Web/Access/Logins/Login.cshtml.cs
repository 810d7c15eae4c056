using FireRisk.Service.People;
using FireRisk.Web.Posts;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Access;

[AllowAnonymous]
[Repeatable]
internal sealed partial class LoginPage(Passwords passwords, PasswordLinks links, ILogger<LoginPage> log) : PasswordPage
{
    [BindProperty]
    public string? Email { get; set; }

    [FromQuery]
    public string? Next { get; set; }

    public bool NeedsFirstAdmin => links.NeedsFirstAdmin;

    public IActionResult OnGet() => Visitor.Role == Role.Nobody ? Page() : Onward();

    public async Task<IActionResult> OnPostAsync()
    {
        IActionResult result = await StartSessionAsync(() => passwords.LogIn(Email, Password), Onward);
        if (result is not LocalRedirectResult)
        {
            LogRefused(HttpContext.Connection.RemoteIpAddress);
        }

        return result;
    }

    private LocalRedirectResult Onward() => LocalRedirect(Url.IsLocalUrl(Next) && Next.All(char.IsAscii) ? Next : "/");

    // Without the email address, where people sometimes type their password.
    [LoggerMessage(LogLevel.Warning, "A login from {Client} was refused")]
    private partial void LogRefused(System.Net.IPAddress? client);
}
