using FireRisk.Service.Evidence;
using FireRisk.Service.Imports;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Imports;

internal sealed class ImportsPage(ImportLog log, HistoryImport imports) : DashboardPage
{
    public Listing<(ImportRecord Import, Withdrawal? Undone)> Imports => field ??= log.List(Visitor, Paging.Skip, Paging.Size);

    protected override Role RoleToRead => Role.Manager;

    public Listing<(long Id, string Name)> BoardsOf(ImportRecord import) => log.BoardsOf(import.Id, most: 3);

    public IActionResult OnGet() => Page();

    public IActionResult OnPost(long import, string? why) => Attempt(() =>
    {
        imports.Undo(Visitor, import, why);
        return Done("The import is undone. Importing its file again would bring it back.", "/imports");
    });
}
