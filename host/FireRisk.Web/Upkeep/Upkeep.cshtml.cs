using FireRisk.Service.People;
using FireRisk.Service.Upkeep;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Upkeep;

internal sealed class UpkeepPage(IEnumerable<Chore> chores) : DashboardPage
{
    public const string Route = "/upkeep";

    public IEnumerable<Chore> Chores => chores;

    protected override Role RoleToRead => Role.Admin;

    public IActionResult OnGet() => Page();
}
