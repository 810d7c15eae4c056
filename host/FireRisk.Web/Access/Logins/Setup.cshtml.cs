using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Access;

[AllowAnonymous]
internal sealed class SetupPage(PasswordLinks links) : PasswordPage
{
    [FromQuery]
    public string? Code { get; set; }

    [BindProperty]
    public string? Name { get; set; }

    [BindProperty]
    public string? Email { get; set; }

    public bool IsValid => links.MakesFirstAdmin(Code);

    public IActionResult OnGet() => Page();

    public Task<IActionResult> OnPostAsync() =>
        StartSessionAsync(() => links.CreateFirstAdmin(Code, Name, Email, Password), () => LocalRedirect("/"));
}
