using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Access;

internal sealed class ChangePasswordPage(Passwords passwords) : PasswordPage
{
    [BindProperty]
    public string? Current { get; set; }

    protected override Role RoleToRead => Role.Viewer;

    public IActionResult OnGet() => Page();

    public async Task<IActionResult> OnPostAsync() => HttpContext.Account() is { } user
        ? await StartSessionAsync(
            () => passwords.Change(user, Current, Password),
            () => Done("Your password is changed. You are logged out everywhere else.", "/"))
        : NotAllowed();
}
