using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Abstractions;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.Razor;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewEngines;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Routing;

namespace FireRisk.Web;

internal static class Views
{
    /// <summary>Renders a view to text. The context need not come from a server, so a command can render one too.</summary>
    public static async Task<string> RenderAsync<TModel>(HttpContext context, string path, TModel model)
    {
        IServiceProvider services = context.RequestServices;
        IView view =
            services.GetRequiredService<IRazorViewEngine>().GetView(null, path, isMainPage: true).EnsureSuccessful([]).View!;
        var action = new ActionContext(context, new RouteData(), new ActionDescriptor());
        var data = new ViewDataDictionary<TModel>(services.GetRequiredService<IModelMetadataProvider>(), action.ModelState)
        {
            Model = model,
        };
        ITempDataDictionary once = services.GetRequiredService<ITempDataDictionaryFactory>().GetTempData(context);
        using var text = new StringWriter();
        await view.RenderAsync(new ViewContext(action, view, data, once, text, new HtmlHelperOptions()));
        return text.ToString();
    }
}
