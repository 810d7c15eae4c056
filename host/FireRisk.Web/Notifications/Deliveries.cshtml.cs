using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Notifications;

internal sealed class DeliveriesPage(DeliveryLog log) : DashboardPage
{
    [FromQuery]
    public bool Failing { get; set; }

    public Listing<Delivery> Shown => field ??= log.List(Visitor, Failing, Paging.Skip, Paging.Size);

    public int FailingCount => log.List(Visitor, failing: true, take: 0).Total;

    protected override Role RoleToPost => Role.Viewer;

    public IActionResult OnGet() => Page();

    public IActionResult OnPostRetry()
    {
        log.RetryFailing(Visitor);
        return Done("They are being tried again.", NotificationRoutes.Deliveries);
    }

    public IActionResult OnPostDiscard()
    {
        log.DiscardFailing(Visitor);
        return Done("They are discarded.", NotificationRoutes.Deliveries);
    }
}
