using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;

namespace FireRisk.Web.Access;

internal sealed class EditUserPage(UserStore users, PasswordLinks links, ApiTokens tokens) : UserFormPage(links)
{
    [FromRoute]
    public long Id { get; set; }

    public User Edited { get; private set; } = null!;

    public override void OnPageHandlerExecuting(PageHandlerExecutingContext context)
    {
        base.OnPageHandlerExecuting(context);
        if (context.Result is not null)
        {
            return;
        }

        if (users.Find(Id) is not { } user)
        {
            context.Result = NotFound();
            return;
        }

        // Only the Save form holds the fields.
        (Edited, Form) = (user, context.HandlerMethod?.Name == "Save" ? Form : UserForm.Of(user, HttpContext));
    }

    public IActionResult OnGet() => Page();

    public IActionResult OnPostSave() =>
        Attempt(() => Done($"{users.Change(Id, Form.Details(HttpContext)).Name} is saved.", "/users"));

    public IActionResult OnPostLink() => Attempt(() => ShowLink(Edited));

    public IActionResult OnPostRevoke(long token) =>
        tokens.Revoke(Id, token) ? Done("The token is revoked.", $"/users/{Id}") : NotFound();

    public IActionResult OnPostRemove() => Attempt(() =>
    {
        users.Remove(Id);
        return Done($"{Edited.Name} is removed.", "/users");
    });
}
