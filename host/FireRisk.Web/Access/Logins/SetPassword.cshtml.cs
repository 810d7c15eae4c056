using FireRisk.Service.People;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Access;

[AllowAnonymous]
internal sealed class SetPasswordPage(PasswordLinks links) : PasswordPage
{
    [FromQuery]
    public string? Code { get; set; }

    public User? Owner => links.UserOf(Code);

    // Looking does not spend the link, because mail and chat programs fetch links to preview them.
    public IActionResult OnGet() => Page();

    public Task<IActionResult> OnPostAsync() =>
        StartSessionAsync(() => links.SetPassword(Code, Password), () => Done("Your password is set.", "/"));
}
