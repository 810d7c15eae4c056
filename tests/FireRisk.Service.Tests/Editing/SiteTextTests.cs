using AngleSharp.Dom;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;
using FireRisk.Service.Tests.Web;
using FireRisk.Testing.Servers;
using FireRisk.Web;

namespace FireRisk.Service.Tests.Editing;

[Collection(nameof(OnePostgreSql))]
public sealed class SiteTextTests(PostgreSql postgres) : OnBothDatabases(postgres)
{
    private const string Text = "/site/text";

    private string Yaml => Host.Get<SiteStore>().Export().Yaml;

    [SkippableFact]
    public async Task Export_ImportedAgain_ChangesNothing_AndKeepsItsCommentsThroughForms()
    {
        await StartAsync();
        string[] comments = ["# Surveyed in May", "# Keys at the lodge", "# under the stairs", "# Agreed with the insurer"];
        Host.Get<SiteImport>().Run($$"""
            {{comments[0]}}
            buildings:
              {{comments[1]}}
              - name: Mill
                {{comments[3]}}
                settings: { heating_limit_watts: 10 }
                boards:
                  - name: "Flat 1: 'top' # é" {{comments[2]}}
                    meter: m1
                  - { name: "007", fed_by: "Flat 1: 'top' # é" }
            """);
        Host.Import("m1", Test(Host.Now, 200, "null"));
        await DoAsync(Routes.Wiring("Mill"), "Return to the site's Heating limit");
        await DoAsync(Routes.Place(Id("Mill")), "Rename the building", ("Name", "Old Mill"));
        string exported = Yaml;

        Assert.Equal("Nothing differs.", Host.Get<SiteImport>().Run(exported).ToString());
        Assert.Equal(exported, Yaml);
        Assert.All(comments, comment => Assert.Contains(comment, exported));
    }

    [SkippableFact]
    public async Task EditedText_Renames_ShowsThatFirst_AndRetiresAHistoryOnlyWhenTold()
    {
        await StartAsync();
        Host.Import("m1", Test(Host.Now, 0.2, "sockets"));
        long alert = Assert.Single(Dangers).Id;
        string renamed = Yaml.Replace("Mill", "Granary").Replace("sockets", "ring");

        IDocument preview = await DoAsync(Text, "Show what would change", ("Description", renamed));
        Assert.Contains("Changed Granary / Flat 1 / ring: Renamed from sockets to ring.", preview.Text("#preview"));
        Assert.Equal("Mill", Dangers[0].Building);
        await Pages.SubmitAsync(preview, "Check and save");
        Host.CatchUp();
        Assert.Equal((alert, "Granary", "ring"), (Assert.Single(Dangers).Id, Dangers[0].Building, Dangers[0].Circuit));

        const string Rest = "buildings: [{ name: Depot }]";
        Assert.Contains("left out: Granary", await RefusalAsync(Text, "Check and save", ("Description", Rest)));
        await DoAsync(Text, "Check and save", ("Description", Rest), ("Retire", "on"));
        Assert.Empty(Dangers);
        await DoAsync(Text, "Check and save", ("Description", renamed));
        Assert.Equal("ring", Assert.Single(Dangers).Circuit);
    }

    [SkippableFact]
    public async Task TextOrFile_FromBeforeAReplacement_DoesNotBringTheOldMeterBack()
    {
        await StartAsync();
        Host.Get<MeterRegistry>().Add("m1");
        (IDocument opened, string file) = (await Pages.OpenAsync(Text), Yaml);
        Host.Get<MeterFitting>().Replace(Visitor.Demo, "m1", "m2");

        Assert.Contains("Somebody else has changed", (await Pages.SubmitAsync(opened, "Check and save")).Refusal());
        Assert.Contains("replaced by m2", Assert.Throws<RefusalException>(() => Host.Get<SiteImport>().Run(file)).Message);
        Assert.Equal("m2", Board("Mill", "Flat 1").Meter);
    }
}
