using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Sites;

/// <summary>The whole description as YAML. It names every building, so it is closed to those who are limited to some.</summary>
[RequestFormLimits(ValueLengthLimit = LongestText)]
internal sealed class SiteTextPage(SiteStore sites, SiteImport import) : DashboardPage
{
    private const int LongestText = 16 * 1024 * 1024;

    [BindProperty]
    public string? Yaml { get; set; }

    [BindProperty]
    public long Version { get; set; }

    [BindProperty]
    public bool Retire { get; set; }

    public SiteChanges? Preview { get; private set; }

    protected override Role RoleToRead => Role.Manager;

    public IActionResult OnGet()
    {
        (Version, Yaml) = sites.Export();
        return Visitor.ManagesAll ? Page() : NotAllowed();
    }

    public IActionResult OnPost() => !Visitor.ManagesAll ? NotAllowed() : Attempt(() =>
        Done($"The site description is saved. {Run(dryRun: false)}", "/site"));

    public IActionResult OnPostPreview() => !Visitor.ManagesAll ? NotAllowed() : Attempt(() =>
    {
        Preview = Run(dryRun: true);
        return Page();
    });

    private SiteChanges Run(bool dryRun) => import.Run(
        (Yaml ?? "").ReplaceLineEndings("\n"),
        "The description",
        Visitor.Name,
        new SiteImportOptions { Replacing = Version, Retire = Retire, DryRun = dryRun, HowToRetire = "tick the box below" });
}
