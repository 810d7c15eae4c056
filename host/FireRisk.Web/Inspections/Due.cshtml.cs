using FireRisk.Service.Portfolio;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Inspections;

internal sealed class DuePage(DueList due) : DashboardPage
{
    private const int SoonDays = 90;

    public string When { get; private set; } = "";

    public List<(string Key, string Words, int Count)> Periods { get; private set; } = [];

    public List<DueItem> Items { get; private set; } = [];

    public Paging Pager { get; private set; } = null!;

    public IActionResult OnGet(string? when)
    {
        ILookup<string, DueItem> items = due.Of(Visitor.Buildings).ToLookup(PeriodOf);
        (string Key, string Words)[] periods =
            [("now", "Due now"), ("soon", $"Within {SoonDays} days"), ("later", "Later"), ("never", "Never inspected")];
        Periods = [.. periods.Select(period => (period.Key, period.Words, items[period.Key].Count()))];
        When = when ?? Periods.Find(period => period.Count > 0).Key ?? periods[0].Key;
        Pager = Paging with { Total = items[When].Count() };
        Items = [.. items[When].Skip(Pager.Skip).Take(Pager.Size)];
        return Page();
    }

    private string PeriodOf(DueItem item) => item.Due switch
    {
        null => "never",
        { } day when day <= Time.Now => "now",
        { } day when day <= Time.Now.AddDays(SoonDays) => "soon",
        _ => "later",
    };
}
