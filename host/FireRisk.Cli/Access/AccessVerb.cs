using System.CommandLine;
using FireRisk.Cli.Hosting;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Web;
using FireRisk.Web.Access;

namespace FireRisk.Cli.Access;

/// <summary>A command about who may use the host. It works whether or not the service is running.</summary>
internal abstract class AccessVerb : Verb
{
    private readonly HostArguments _host;

    protected AccessVerb(string path, string description, string example)
        : base(path, description, $"firerisk {example} --data /var/lib/firerisk") =>
            _host = new HostArguments(this, listens: false);

    protected Argument<string> Email { get; } = new("EMAIL") { Description = "The address with which the user logs in." };

    protected virtual bool CreatesDatabase => false;

    protected sealed override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using FireRiskHost host = _host.Open(args, CreatesDatabase);
        Run(host, args, terminal);
    }

    protected abstract void Run(FireRiskHost host, ParseResult args, Terminal terminal);

    protected User NamedUser(FireRiskHost host, ParseResult args) =>
        host.Get<UserStore>().FindByEmail(args.GetRequiredValue(Email))
        ?? throw new RefusalException($"There is no user {args.GetValue(Email)}. `firerisk user list` shows who there is.");

    protected static void ShowLink(FireRiskHost host, User user, Terminal terminal)
    {
        string path = host.Get<PasswordLinks>().For(user.Id);
        string link = PasswordLinks.Address(host.Get<ServiceSettings>().Http, path);
        terminal.Result(new { user.Email, Link = link, Path = path }, () =>
        {
            terminal.Line(link);
            terminal.Note($"Open it within {PasswordLinks.ValidDays} days to choose a password for {user.Email}. It works once.");
            terminal.Note("If the dashboard has another address, put that in place of the link's beginning.");
        });
    }
}
