using System.CommandLine;
using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Web;

namespace FireRisk.Cli.Access;

internal sealed class UserAddVerb : AccessVerb
{
    private readonly Option<string> _name = new("--name") { Description = "What they are called. Default: the address." };
    private readonly Option<string> _role = new("--role") { Description = "What they may do.", Required = true };
    private readonly Option<string[]> _buildings = new("--building")
    {
        Description = "Limit them to this building of the site. Repeat it for several. Default: all.",
        HelpName = "NAME",
    };

    public UserAddVerb()
        : base("user add", "Add a user, and print a link to choose a password at.", "user add admin@example.org --role admin")
    {
        Add(Email);
        Add(_name);
        Add(_role.AcceptOnlyFromAmong("viewer", "manager", "admin"));
        Add(_buildings);
    }

    protected override bool CreatesDatabase => true;

    protected override void Run(FireRiskHost host, ParseResult args, Terminal terminal)
    {
        Site site = host.Get<SiteStore>().Current.Site;
        long[] buildings = Array.ConvertAll(
            args.GetValue(_buildings) ?? [],
            name => site.BuildingNamed(name)?.Id ?? throw new RefusalException($"The site has no building \"{name}\"."));

        string email = args.GetRequiredValue(Email);
        Role role = Enum.Parse<Role>(args.GetRequiredValue(_role), ignoreCase: true);
        var details = new UserDetails(args.GetValue(_name) ?? email, email, role, buildings.Length == 0 ? null : buildings);
        ShowLink(host, host.Get<UserStore>().Add(details), terminal);
    }
}

internal sealed class UserResetVerb : AccessVerb
{
    public UserResetVerb()
        : base("user reset", "Print a link at which a locked-out user chooses a new password.", "user reset admin@example.org") =>
        Add(Email);

    protected override void Run(FireRiskHost host, ParseResult args, Terminal terminal) =>
        ShowLink(host, NamedUser(host, args), terminal);
}

internal sealed class UserListVerb() : AccessVerb("user list", "List the users.", "user list")
{
    protected override void Run(FireRiskHost host, ParseResult args, Terminal terminal)
    {
        IReadOnlyList<User> users = host.Get<UserStore>().All();
        IReadOnlyDictionary<long, string> names = host.Get<SiteStore>().BuildingNames();
        string[]? Buildings(User user) => user.Buildings?.Select(id => names[id]).Order(StringComparer.Ordinal).ToArray();
        terminal.Result(
            users.Select(user => new { user.Email, user.Name, user.Role, Buildings = Buildings(user), user.HasPassword }),
            () => terminal.Table(
                ["Email", "Name", "Role", "Buildings", "Password"], users.Select(user => Row(user, Buildings(user)))));
    }

    private static string[] Row(User user, string[]? buildings) =>
    [
        user.Email,
        user.Name,
        user.Role.ToString().ToLowerInvariant(),
        buildings is null ? "all" : string.Join("; ", buildings),
        user.HasPassword ? "set" : "not yet",
    ];
}
