using System.Globalization;
using Microsoft.AspNetCore.Html;

namespace FireRisk.Web.Sites;

/// <summary>
/// One of a page's forms, and the revision of the place that it shows. After a refusal it shows what was typed, unless the place
/// has changed since: then it shows the place as it is now, so that the other person's change is not saved over unseen.
/// </summary>
/// <param name="Name">Tells it from the page's other forms.</param>
internal sealed record Draft(HttpContext Context, string Name, long Revision = 0)
{
    public bool WasSent => Context.Typed("draft") == Name;

    public IHtmlContent HiddenFields => new HtmlContentBuilder().AppendFormat(
        """<input type="hidden" name="draft" value="{0}"><input type="hidden" name="revision" value="{1}">""", Name, Number);

    private string Number => Revision.ToString(CultureInfo.InvariantCulture);

    private bool ShowsTyped => WasSent && Context.Typed("revision") == Number;

    public string? Shown(string field, string? saved = null) => ShowsTyped ? Context.Typed(field) : saved;

    public bool IsTicked(string field, bool saved) => ShowsTyped ? Context.Typed(field) is not null : saved;
}
