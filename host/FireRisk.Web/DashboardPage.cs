using FireRisk.Files;
using FireRisk.Service.Hosting;
using FireRisk.Service.Monitoring;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using FireRisk.Service.Words;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace FireRisk.Web;

/// <summary>
/// The base of every page's model. It turns away whoever lacks the role; the page itself checks the building, with
/// <see cref="Visitor.CanSee"/> and <see cref="Visitor.CanChange"/>.
/// </summary>
internal abstract class DashboardPage : PageModel
{
    public const string DoneKey = "Done";
    public const string RefusalKey = "Refusal";

    /// <summary>Something that did not go as the person may think, shown once beside what was done.</summary>
    public const string CautionKey = "Caution";

    /// <summary>Set by a page that comes between a form and its return, such as the login.</summary>
    public const string InterludeKey = "Interlude";

    /// <summary>How long a post waits for what follows from it, so that the next page shows that.</summary>
    private static readonly TimeSpan LongestSettling = TimeSpan.FromSeconds(2);

    public Visitor Visitor => HttpContext.Visitor();

    public LocalTime Time => HttpContext.LocalTime();

    public Paging Paging => Paging.Of(Request);

    protected virtual Role RoleToRead => Role.Viewer;

    protected virtual Role RoleToPost => RoleToRead > Role.Manager ? RoleToRead : Role.Manager;

    [NonHandler]
    public override void OnPageHandlerExecuting(PageHandlerExecutingContext context)
    {
        bool reading = HttpMethods.IsGet(Request.Method) || HttpMethods.IsHead(Request.Method);
        if (Visitor.Role < (reading ? RoleToRead : RoleToPost))
        {
            context.Result = Visitor.Role == Role.Nobody
                ? Redirect(HttpContext.LoginAndBack())
                : NotAllowed();
        }
        else if (context.HandlerMethod is null)
        {
            context.Result = StatusCode(StatusCodes.Status405MethodNotAllowed);
        }
    }

    /// <summary>Ends a post that worked: goes to <paramref name="path"/>, which shows <paramref name="message"/> once.</summary>
    protected IActionResult Done(string message, string path)
    {
        Settle();
        TempData[DoneKey] = message;
        return LocalRedirect(path);
    }

    /// <summary>Lets the estimates, alerts and lists follow a change that has been stored.</summary>
    protected void Settle()
    {
        try
        {
            HttpContext.RequestServices.GetRequiredService<Estimates>().CatchUp(LongestSettling);
        }
        catch (Exception failure) when (Database.IsOutage(failure))
        {
            // The change is stored, and the next page says that the estimates are behind.
        }
    }

    /// <summary>Shows this page again, with what was typed and with <paramref name="reason"/> above it.</summary>
    protected IActionResult Refuse(string reason)
    {
        ViewData[RefusalKey] = reason;
        PageResult page = Page();
        page.StatusCode = StatusCodes.Status400BadRequest;
        return page;
    }

    /// <summary>Makes a change, or <see cref="Refuse"/>s it with the reason that it threw.</summary>
    protected IActionResult Attempt(Func<IActionResult> change)
    {
        try
        {
            return change();
        }
        catch (Exception refusal) when (refusal is RefusalException or InputException)
        {
            return Refuse(refusal.Message);
        }
    }

    protected IActionResult NotAllowed() => StatusCode(StatusCodes.Status403Forbidden);
}
