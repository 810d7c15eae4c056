using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Access;

/// <summary>The fields of a user, as posted.</summary>
internal sealed class UserForm
{
    public string? Name { get; set; }

    public string? Email { get; set; }

    public Role Role { get; set; }

    public bool AllBuildings { get; set; }

    public List<string> Buildings { get; set; } = [];

    public static UserForm Of(User user, HttpContext context) => new()
    {
        Name = user.Name,
        Email = user.Email,
        Role = user.Role,
        AllBuildings = user.Buildings is null,
        Buildings = context.BuildingNames(user.Buildings),
    };

    // Both at once is refused rather than guessed at, because the guess could give away every building.
    public UserDetails Details(HttpContext context)
    {
        if (AllBuildings && Buildings.Count > 0)
        {
            throw new RefusalException("Choose either all buildings or some of them.");
        }

        bool all = AllBuildings || (Role == Role.Admin && Buildings.Count == 0);
        return new UserDetails(Name, Email, Role, all ? null : context.BuildingsNamed(Buildings));
    }
}

/// <summary>A page on which an admin adds or changes a user.</summary>
internal abstract class UserFormPage(PasswordLinks links) : DashboardPage
{
    [BindProperty]
    public UserForm Form { get; set; } = new();

    /// <summary>What to show of the password link that has just been made.</summary>
    public (string Title, string Secret, string Advice)? Link { get; private set; }

    protected override Role RoleToRead => Role.Admin;

    protected IActionResult ShowLink(User user)
    {
        Link = (
            $"The link for {user.Name}",
            $"{Request.Scheme}://{Request.Host}{links.For(user.Id)}",
            $"Send it to them alone. There they choose a password. It works once, within {PasswordLinks.ValidDays} days.");
        return Page();
    }
}
