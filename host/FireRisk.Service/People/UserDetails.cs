using System.Net.Mail;
using FireRisk.Service.Hosting;

namespace FireRisk.Service.People;

/// <summary>What is entered about a user.</summary>
/// <param name="Buildings">Null for all.</param>
internal sealed record UserDetails(string? Name, string? Email, Role Role, IReadOnlyCollection<long>? Buildings = null)
{
    public const int LongestEmail = 254;

    public static string Canonical(string? email) => (email ?? "").Trim().ToLowerInvariant();

    /// <summary>The details as they are stored, or a refusal that names the fault.</summary>
    public UserDetails Checked()
    {
        string name = Label.Checked(Name, "name");
        string email = Canonical(Email);
        if (email.Length > LongestEmail || email.Any(char.IsControl)
            || !MailAddress.TryCreate(email, out MailAddress? parsed) || parsed.Address != email)
        {
            throw new RefusalException("The email address must be like manager@example.org.");
        }

        return this switch
        {
            { Role: not (Role.Viewer or Role.Manager or Role.Admin) } =>
                throw new RefusalException("The role must be viewer, manager or admin."),
            { Role: Role.Admin, Buildings: not null } =>
                throw new RefusalException("An admin manages all users, and so cannot be limited to some buildings."),
            { Buildings.Count: 0 } => throw new RefusalException("Choose at least one building, or all of them."),
            _ => new UserDetails(name, email, Role, Buildings?.Distinct().Order().ToList()),
        };
    }
}
