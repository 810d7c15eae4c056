using FireRisk.Service.Alerts;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;

namespace FireRisk.Web;

internal static class Sections
{
    /// <summary>Renders what the features have registered for <paramref name="slot"/>.</summary>
    public static async Task<IHtmlContent> SectionsAsync(this IHtmlHelper html, Slot slot, string? id = null)
    {
        var content = new HtmlContentBuilder();
        IEnumerable<PageSection> sections = html.ViewContext.HttpContext.RequestServices.GetServices<PageSection>();
        foreach (PageSection section in sections.Where(section => section.Slot == slot).OrderBy(section => section.Order))
        {
            var data = new ViewDataDictionary<string?>(html.MetadataProvider, html.ViewContext.ModelState);
            content.AppendHtml(await html.PartialAsync(section.Partial, id, data));
        }

        return content;
    }
}
