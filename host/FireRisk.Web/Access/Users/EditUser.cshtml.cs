using FireRisk.Service.Notifications;
using FireRisk.Service.People;
using FireRisk.Service.Words;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;

namespace FireRisk.Web.Access;

internal sealed class EditUserPage(UserStore users, PasswordLinks links, ApiTokens tokens, Departures departures)
    : UserFormPage(links)
{
    private const int MostNamed = 5;

    [FromRoute]
    public long Id { get; set; }

    public User Edited { get; private set; } = null!;

    public Legacy Legacy => field ??= departures.LegacyOf(Id);

    /// <summary>Those who can act on every one of the user's alerts.</summary>
    public IReadOnlyList<User> Heirs => field ??=
        [.. users.All().Where(user => user.Id != Id && Legacy.Alerts.All(alert => user.Visitor.CanChange(alert.BuildingId)))];

    /// <summary>Unless another is chosen, the admin who removes them.</summary>
    public User? Heir => Heirs.OrderBy(user => user.Id != Visitor.UserId).ThenByDescending(user => user.Role).FirstOrDefault();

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

    public IActionResult OnPostRemove(long? heir) => Attempt(() =>
    {
        heir ??= Heir?.Id;
        Legacy left = departures.Remove(Id, heir, Visitor.Name);
        string done = $"{Edited.Name} is removed.";
        if (left.Alerts.Count > 0)
        {
            done += $" {Figures.Count(left.Alerts.Count, "alert")} went to {users.Find(heir ?? 0)?.Name ?? "nobody"}.";
        }

        if (left.Rules.Count > 0)
        {
            TempData[CautionKey] = $"These notifications have ended with them: {string.Join("; ", left.Rules.Take(MostNamed))}"
                + (left.Rules.Count > MostNamed ? $"; and {left.Rules.Count - MostNamed} more." : ".");
        }

        return Done(done, "/users");
    });
}
