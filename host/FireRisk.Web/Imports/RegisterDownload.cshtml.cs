using FireRisk.Files.Registers;
using FireRisk.Service.Estate;
using FireRisk.Service.People;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Imports;

internal sealed class RegisterDownloadPage(SiteStore sites) : DashboardPage
{
    protected override Role RoleToRead => Role.Manager;

    public IActionResult OnGet()
    {
        using var book = new MemoryStream();
        RegisterWorkbook.Write(sites.Current.Site.Buildings.Where(building => Visitor.CanSee(building.Id)), book);
        return File(book.ToArray(), RegisterWorkbook.MediaType, "register.xlsx");
    }
}
