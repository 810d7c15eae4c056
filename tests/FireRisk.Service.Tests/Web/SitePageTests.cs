using AngleSharp.Dom;
using FireRisk.Protocol;
using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Web;

namespace FireRisk.Service.Tests.Web;

public sealed class SitePageTests : IAsyncLifetime
{
    private static readonly string Wiring = Routes.Wiring("Mill");

    private Dashboard _dashboard = null!;

    private SiteStore Sites => _dashboard.Host.Get<SiteStore>();

    private Building Mill => Assert.Single(Sites.Current.Site.Buildings);

    public async Task InitializeAsync() => _dashboard = await Dashboard.StartAsync();

    public async Task DisposeAsync() => await _dashboard.DisposeAsync();

    [Fact]
    public async Task AddMeter_OnAnEmptyInstallation_MakesItsBoard_AndShowsThePasswordOnce()
    {
        Assert.Equal("Add a meter", (await _dashboard.OpenAsync("/")).Text(".steps .primary"));

        string password = (await AddMeterAsync("flat-3", "Flat 3")).Text(".secret");

        Assert.Equal(("Flat 3", "flat-3", 25.0), (Mill.Boards[0].Name, Mill.Boards[0].Meter, Mill.Boards[0].RatedAmps));
        Assert.True(password.Length >= 16);
        Assert.DoesNotContain(password, (await _dashboard.OpenAsync(Routes.Meter("flat-3"))).Text());
        Assert.Equal("The state of 1 board is unknown", (await _dashboard.OpenAsync("/")).Text("h1"));
        Assert.Contains("already a meter flat-3", Refusal(await AddMeterAsync("flat-3", "Flat 4")));
        Assert.Contains("Replace it on its own page", Refusal(await AddMeterAsync("other", "flat 3")));
        Assert.NotEmpty(Refusal(await AddMeterAsync("no/id", "Flat 4")));
        Assert.Single(Mill.Boards);
        Assert.Single(_dashboard.Host.Get<MeterRegistry>().All());

        IDocument rotated = await _dashboard.SubmitAsync(Routes.Meter("flat-3"), "Make a new password");
        Assert.NotEqual(password, Assert.Single(rotated.All(".secret")));
        Assert.Equal("Revoked", (await _dashboard.SubmitAsync(Routes.Meter("flat-3"), "Revoke")).Text("#status .badge"));
        await AddMeterAsync("other", "Flat 3");
        Assert.Equal("other", Assert.Single(Mill.Boards).Meter);
    }

    [Fact]
    public async Task Wiring_IsDescribedChangedAndRetired_InForms()
    {
        await _dashboard.SubmitAsync("/site", "Add the building", ("Name", "Mill"));
        await _dashboard.SubmitAsync(Wiring, "Save the address", ("Address", "4 Weir Street"));
        await _dashboard.SubmitAsync(Wiring, "Add the board", ("Board's name", "Flat"));
        await _dashboard.SubmitAsync(Wiring, "Add the board", ("Board's name", "Intake"), ("Rated current", "63"));
        await _dashboard.SubmitAsync(Wiring, "Save the board", ("Fed by", "Intake"));
        await _dashboard.SubmitAsync(
            Routes.Circuit("Mill", "Flat"), "Add the circuit",
            ("Circuit's name", "sockets"), ("Breaker", "C16"), ("Cable length", "30"), ("Cross-section", "2.5"),
            ("Aluminium", "on"));
        Assert.Equal(("4 Weir Street", "Intake", 63.0), (Mill.Address, Mill.Boards[0].FedBy?.Board, Mill.Boards[1].RatedAmps));
        Assert.Contains(
            "already a board", Refusal(await _dashboard.SubmitAsync(Wiring, "Add the board", ("Board's name", "flat"))));

        string sockets = Routes.Circuit("Mill", "Flat", "sockets");
        IDocument page = await _dashboard.SubmitAsync(
            sockets, "Save the circuit", ("Breaker", "B16"), ("It has its own RCD", "on"), ("Aluminium", ""));
        Assert.Contains("sockets B16 with RCD, 30 m of 2.5 mm² copper", page.Text());
        Assert.Contains(
            "Nothing was changed", Refusal(await _dashboard.SubmitAsync(sockets, "Save the circuit", ("Breaker", "Q"))));

        await _dashboard.SubmitAsync(Routes.Place(Mill.Boards[0].Circuits[0].Id), "Retire the circuit", ("Why", "Stripped out"));
        await _dashboard.SubmitAsync(Wiring, "Save the board", ("Fed by", "the supply"));
        Assert.Equal((0, null), (Mill.Boards[0].Circuits.Count, Mill.Boards[0].FedBy));
        await _dashboard.SubmitAsync(Routes.Place(Mill.Boards[0].Id), "Retire the board", ("Why", "Stripped out"));
        Assert.Equal("Intake", Assert.Single(Mill.Boards).Name);
        await _dashboard.SubmitAsync(Routes.Place(Mill.Id), "Retire the building", ("Why", "Sold"));
        Assert.Empty(Sites.Current.Site.Buildings);
    }

    [Fact]
    public async Task Limit_ThatIsRaised_JudgesPastReadingsAgain()
    {
        await AddMeterAsync("flat", "Flat");
        _dashboard.Host.Import("flat", Sample.Insulation(_dashboard.Host.Now, 3));

        Assert.Contains(
            "decimal point", Refusal(await _dashboard.SubmitAsync(Wiring, "Save the limits", ("Insulation limit", "4,5"))));
        Assert.Empty((await _dashboard.OpenAsync("/")).All(".visit"));
        await _dashboard.SubmitAsync(Wiring, "Save the limits", ("Insulation limit", "4.5"));
        _dashboard.Host.CatchUp();

        Assert.Equal("Critical", (await _dashboard.OpenAsync("/")).Text(".visit .badge"));
    }

    [Fact]
    public async Task Text_WithAMistake_NamesItsLine_AndKeepsWhatWasTyped()
    {
        const string Typed = "buildings:\n  - name: Mill\n    bords: []";

        IDocument page = await _dashboard.SubmitAsync("/site/text", "Check and save", ("Description", Typed));

        Assert.Matches("3.*unknown key 'bords'", Refusal(page));
        Assert.Equal(Typed, page.QuerySelector("textarea")!.TextContent.ReplaceLineEndings("\n"));
        await _dashboard.SubmitAsync("/site/text", "Check and save", ("Description", Typed.Replace("bords", "boards")));
        Assert.Equal("Mill", Mill.Name);
    }

    [Fact]
    public async Task Circuit_ThatOnlyResultsHaveNamed_IsDescribedAndKeepsThem()
    {
        await AddMeterAsync("flat", "Flat");
        Reading test = Sample.Insulation(_dashboard.Host.Now, 0.2);
        test.Circuit = "cooker";
        _dashboard.Host.Import("flat", test);
        Assert.Contains("cooker Not described yet", (await _dashboard.OpenAsync(Wiring)).Text());

        await _dashboard.SubmitAsync(
            Routes.Circuit("Mill", "Flat"), "Add the circuit", ("Circuit's name", "Cooker"), ("Breaker", "B32"), ("Cross", "6"));

        Assert.True(Assert.Single(Mill.Boards[0].Circuits).Sections[0].LengthAssumed);
        Assert.StartsWith("Cooker: ", (await _dashboard.OpenAsync(Routes.Board("flat"))).Text(".verdict h2"));
    }

    private static string Refusal(IDocument page) => page.Refusal();

    private Task<IDocument> AddMeterAsync(string id, string board) => _dashboard.SubmitAsync(
        Routes.AddMeter(), "Add the meter", ("Meter id", id), ("Building", "Mill"), ("Board", board), ("Rated current", "25"));
}
