using FireRisk.Service.People;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Access;

internal sealed class LogoutPage(Sessions sessions) : DashboardPage
{
    protected override Role RoleToPost => Role.Viewer;

    public async Task<IActionResult> OnPostAsync()
    {
        sessions.End(HttpContext.SessionSecret());
        await HttpContext.SignOutAsync();
        return LocalRedirect("/login");
    }
}
