using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Web.Boards;
using FireRisk.Web.Frame;
using FireRisk.Web.HomeAssistant;
using FireRisk.Web.Meters;
using FireRisk.Web.Notifications;
using FireRisk.Web.Overview;
using FireRisk.Web.Posts;
using FireRisk.Web.Reports;
using FireRisk.Web.Upkeep;

namespace FireRisk.Web;

/// <summary>The dashboard.</summary>
internal sealed class WebFeature : Feature
{
    private static readonly NavEntry[] Navigation =
    [
        new("Overview", "/", 10, Menu.Main),
        new("Alerts", "/alerts", 20, Menu.Main),
        new("Buildings", "/buildings", 30, Menu.Main),
        new("Risk", "/risk", 35, Menu.Main),
        new("Meters", "/meters", 40, Menu.Main),
        new("Add a meter", "/add-meter", 10, Menu.More, Role.Manager),
        new("Meters on your own broker", "/found-devices", 12, Menu.More, Role.Manager),
        new("Import readings or a register", "/import", 15, Menu.More, Role.Manager),
        new("Site and limits", "/site", 20, Menu.More, Role.Manager),
        new("Notifications", NotificationRoutes.Rules, 25),
        new("Home Assistant", HomeAssistantPage.Route, 42, Menu.More, Role.Admin),
        new("This host", UpkeepPage.Route, 43, Menu.More, Role.Admin),
        new("Set-aside messages", "/set-aside", 45),
    ];

    private static readonly PageSection[] Sections =
    [
        new(Slot.Overview, "/Upkeep/_Warnings.cshtml"),
        new(Slot.Overview, "/Notifications/_Trouble.cshtml"),
        new(Slot.Building, "/Watching/_Picture.cshtml", Order: -1),
        new(Slot.Building, "/Assessments/_Assessment.cshtml"),
        new(Slot.Report, "/Watching/_Picture.cshtml", Order: -1),
        new(Slot.Report, "/Assessments/_Assessment.cshtml"),
        new(Slot.Building, "/Requests/_BuildingSection.cshtml", Order: 90),
        new(Slot.Meter, "/Requests/_MeterSection.cshtml"),
        new(Slot.Meter, "/Calibrations/_MeterSection.cshtml"),
    ];

    public override void AddServices(IServiceCollection services, ServiceSettings settings)
    {
        services.AddRazorPages(pages => pages.RootDirectory = "/").AddMvcOptions(mvc => mvc.Filters.Add<OnceOnly>());
        services.AddSingleton<PostLog>();
        services.AddWebEncoders(encoders => encoders.TextEncoderSettings = new TextEncoderSettings(UnicodeRanges.All));
        services.AddSingleton<CircuitViews>().AddSingleton<BoardLists>().AddSingleton<MeterLooks>()
            .AddSingleton<BuildingReports>();
        foreach (NavEntry entry in Navigation)
        {
            services.AddSingleton(entry);
        }

        foreach (PageSection section in Sections)
        {
            services.AddSingleton(section);
        }
    }

    public override void UseMiddleware(WebApplication app)
    {
        bool demo = app.Services.GetRequiredService<ServiceSettings>().Demo;
        app.Use(SecurityHeaders.AddAsync);
        app.Use((context, next) =>
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            if (demo)
            {
                context.SetVisitor(Visitor.Demo);
            }

            return next(context);
        });
        app.UseExceptionHandler(new ExceptionHandlerOptions { ExceptionHandler = ProblemPage.WriteAsync });
        app.Use(ActivatorUtilities.CreateInstance<DatabaseOutage>(app.Services).AnswerAsync);
        app.UseStatusCodePages(problem => ProblemPage.WriteAsync(problem.HttpContext));
    }

    public override void MapRoutes(WebApplication app)
    {
        app.MapRazorPages();
        foreach (Asset asset in (Asset[])[Asset.Styles, Asset.Script, Asset.Logo])
        {
            app.MapGet(asset.Route, asset.ServeAsync).AllowAnonymous().ExcludeFromDescription();
        }
    }
}
