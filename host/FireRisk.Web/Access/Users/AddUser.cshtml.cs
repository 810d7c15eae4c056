using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Access;

internal sealed class AddUserPage(UserStore users, PasswordLinks links) : UserFormPage(links)
{
    public IActionResult OnGet() => Page();

    public IActionResult OnPost() => Attempt(() => ShowLink(users.Add(Form.Details(HttpContext))));
}
