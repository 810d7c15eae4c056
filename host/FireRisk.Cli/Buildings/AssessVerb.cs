using System.CommandLine;
using FireRisk.Files;
using FireRisk.Files.Forms;
using FireRisk.Files.Registers;
using FireRisk.Files.Sites;
using FireRisk.Files.Tables;
using FireRisk.Risk.Assessments;
using FireRisk.Risk.Sites;

namespace FireRisk.Cli.Buildings;

internal sealed class AssessVerb : Verb
{
    private readonly Argument<string> _file = new("SITE") { Description = "The site's description: YAML, or an asset register." };
    private readonly Option<string> _building = new("--building") { Description = "Only this building.", HelpName = "name" };
    private readonly Option<bool> _all = new("--all") { Description = "List every cause and remedy, not just the first five." };
    private readonly TextEncodingOption _encoding = new();

    private readonly Option<DateOnly?> _date =
        DayOption.Named("--date", "The day to which periodic tests of protection have aged. Today unless given.");

    public AssessVerb()
        : base(
            "assess",
            "Rank a site's buildings by fire risk, with the causes and the remedies that remove most.",
            "firerisk assess examples/sites/estate.yaml")
    {
        Add(_file);
        foreach (Option option in new Option[] { _building, _all, _date, _encoding })
        {
            Add(option);
        }
    }

    protected override Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string path = args.GetRequiredValue(_file);
        string? only = args.GetValue(_building);
        Site site = Register.IsNamed(path)
            ? ReadRegister(path, args.GetValue(_encoding), only, terminal)
            : SiteFile.Read(path, args.GetValue(_encoding), terminal.Note);
        Building[] buildings = [.. site.Buildings.Where(building => only is null || Names.Same(building.Name, only))];
        if (buildings.Length == 0)
        {
            throw new InputException(
                path, null, only is null ? "there is no building to assess." : $"there is no building '{only}'.");
        }

        DateOnly today = args.GetValue(_date) ?? site.DayOf(TimeProvider.System.GetUtcNow());
        Assessment[] assessments =
        [
            .. buildings.Select(building => Assessment.Of(building, today)).OfType<Assessment>()
                .OrderByDescending(each => each.Risk),
        ];
        string[] notAssessed = [.. buildings.Select(building => building.Name).Except(assessments.Select(each => each.Building))];
        terminal.Result(
            new { Buildings = assessments.Select(each => new AssessmentSummary(each)), notAssessed, Assessment.Caveat },
            () => new AssessReport(terminal, args.GetValue(_all)).Write(assessments, notAssessed));
        return Task.CompletedTask;
    }

    private static Site ReadRegister(string path, string? encoding, string? building, Terminal terminal)
    {
        using var file = TableFile.Open(path, new TableOptions { Encoding = encoding, Note = terminal.Note });
        Form form = Register.Open(file);
        Site site = SiteFile.Read(Register.Read(form, building));
        ColumnList.Note(form, terminal);
        return site;
    }
}
