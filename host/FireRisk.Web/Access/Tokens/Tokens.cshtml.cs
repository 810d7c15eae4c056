using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Access;

internal sealed class TokensPage(ApiTokens tokens) : DashboardPage
{
    /// <summary>The token that has just been made.</summary>
    public string? Made { get; private set; }

    protected override Role RoleToPost => Role.Viewer;

    public IActionResult OnGet() => Page();

    public IActionResult OnPost(string? name, bool mayChange, bool mayRecord, int? days) =>
        HttpContext.Account() is not { } user ? NotAllowed()
        : !ModelState.IsValid ? BadRequest()
        : Attempt(() =>
        {
            Made = tokens.Create(user.Id, name, mayChange, days, mayRecord);
            return Page();
        });

    public IActionResult OnPostRevoke(long token) =>
        HttpContext.Account() is { } user && tokens.Revoke(user.Id, token)
            ? Done("The token is revoked.", "/tokens")
            : NotFound();
}
