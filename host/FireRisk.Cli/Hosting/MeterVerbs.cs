using System.CommandLine;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.Monitoring;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Web;

namespace FireRisk.Cli.Hosting;

/// <summary>A command about the host's meters. It works whether or not the service is running.</summary>
internal abstract class RegistryVerb : Verb
{
    protected RegistryVerb(string path, string description, string example)
        : base(path, description, example) => Host = new HostArguments(this, listens: false);

    protected HostArguments Host { get; }

    /// <summary>Lets the lists follow, in case no service is running to see to that.</summary>
    protected static void Settle(FireRiskHost host) => host.Get<Estimates>().CatchUp(TimeSpan.FromSeconds(10));

    protected static void Show(FireRiskHost host, Terminal terminal, IReadOnlyList<MeterLogin> logins)
    {
        terminal.Result(logins, () =>
        {
            terminal.Table(["Meter", "Password"], logins.Select(login => new[] { login.Id, login.Password }));
            terminal.Note("A password is shown only now. The meter's id is its MQTT user name.");
        });
        Settle(host);
    }
}

internal sealed class MeterAddVerb : RegistryVerb
{
    private readonly Argument<string[]> _ids =
        new("ID") { Description = "Letters, digits, - and _.", Arity = ArgumentArity.OneOrMore };

    public MeterAddVerb()
        : base(
            "meter add",
            "Add meters, and make a password for each.",
            "firerisk meter add flat-1 flat-2 --data /var/lib/firerisk") => Add(_ids);

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string[] ids = args.GetRequiredValue(_ids);
        if (Array.Find(ids, id => id.StartsWith("--", StringComparison.Ordinal)) is { } mistyped)
        {
            throw new RefusalException($"There is no option {mistyped}. Add --help for an example.");
        }

        Array.ForEach(ids, MeterRegistry.RequireValid);
        await using FireRiskHost host = Host.Open(args, create: true);
        Show(host, terminal, host.Get<MeterRegistry>().Add(ids));
    }
}

internal sealed class MeterRotateVerb : RegistryVerb
{
    private readonly Argument<string> _id = new("ID");

    public MeterRotateVerb()
        : base(
            "meter rotate",
            "Give a meter a new password. The old one stops working.",
            "firerisk meter rotate flat-1 --data /var/lib/firerisk") => Add(_id);

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using FireRiskHost host = Host.Open(args);
        Show(host, terminal, [host.Get<MeterRegistry>().Rotate(args.GetRequiredValue(_id))]);
    }
}

internal sealed class MeterReplaceVerb : RegistryVerb
{
    private readonly Argument<string> _old = new("OLD");
    private readonly Argument<string> _new = new("NEW");

    public MeterReplaceVerb()
        : base(
            "meter replace",
            "Put a new meter in an old one's place, and revoke the old. The board keeps its history and its alerts.",
            "firerisk meter replace flat-1 flat-1b --data /var/lib/firerisk")
    {
        Add(_old);
        Add(_new);
    }

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using FireRiskHost host = Host.Open(args);
        var visitor = Visitor.AtTheCommandLine("firerisk meter replace");
        Show(host, terminal,
            [host.Get<MeterFitting>().Replace(visitor, args.GetRequiredValue(_old), args.GetRequiredValue(_new))]);
    }
}

internal sealed class MeterRevokeVerb : RegistryVerb
{
    private readonly Argument<string> _id = new("ID");

    public MeterRevokeVerb()
        : base("meter revoke", "Shut a meter out. Its readings stay.", "firerisk meter revoke flat-1 --data /var/lib/firerisk") =>
            Add(_id);

    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using FireRiskHost host = Host.Open(args);
        string id = args.GetRequiredValue(_id);
        host.Get<MeterRegistry>().Revoke(id);
        Settle(host);
        terminal.Result(
            new { Id = id, Revoked = true }, () => terminal.Line($"{id} is revoked. To let it in again, rotate its password."));
    }
}

internal sealed class MeterListVerb()
    : RegistryVerb("meter list", "List the meters, worst first.", "firerisk meter list --data /var/lib/firerisk")
{
    protected override async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        await using FireRiskHost host = Host.Open(args);
        Settle(host);
        IReadOnlyList<ListedMeter> meters = host.Get<MeterQueries>().WorstFirst(take: int.MaxValue).Items;
        terminal.Result(
            meters.Select(
                m => new { m.Meter.Id, m.Board.Building, Board = m.Board.Name, m.Condition, m.Meter.LastSeen, m.Headline }),
            () => terminal.Table(
                ["Meter", "Building", "Last heard (UTC)", "State"],
                meters.Select(m => new[] { m.Meter.Id, m.Board.Building, Heard(m.Meter.LastSeen), m.Headline })));

        static string Heard(DateTimeOffset? time) => time is null ? "never" : $"{time:yyyy-MM-dd HH:mm}";
    }
}
