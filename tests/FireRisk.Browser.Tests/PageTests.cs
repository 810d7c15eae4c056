using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace FireRisk.Browser.Tests;

[Collection(nameof(Chromium))]
public partial class PageTests(Chromium chromium, Showroom showroom) : IClassFixture<Showroom>
{
    [SkippableTheory]
    [InlineData(Screen.Desktop)]
    [InlineData(Screen.Phone)]
    public async Task EveryKindOfPage_ThatLinksLeadTo_PassesTheAudit(Screen screen)
    {
        await using Tab tab = await chromium.OpenAsync(showroom.Http, screen);
        Queue<string> unseen = new(["/", "/boards/m-damp", "/boards/m-old"]);
        HashSet<string> kinds = ["/"];
        while (unseen.TryDequeue(out string? address))
        {
            await tab.GoAsync(address);
            await tab.SeeAsync("These meters are simulated");
            await tab.Page.EvaluateAsync("document.querySelectorAll('main details').forEach(details => details.open = true)");
            await tab.AuditAsync();
            string[] links = await tab.Page.EvaluateAsync<string[]>(
                "[...document.querySelectorAll('a[href^=\"/\"]:not([download], [href^=\"/api\"])')].map(link => link.href)");
            Array.ForEach([.. links.Where(link => kinds.Add(Id().Replace(new Uri(link).AbsolutePath, "*")))], unseen.Enqueue);
        }

        Assert.Superset(new HashSet<string> { "/boards/*", "/boards/*/visit", "/alerts/*", "/report", "/site/circuit" }, kinds);
        Assert.Superset(new HashSet<string> { "/site/places/*", "/boards/*/readings", "/meters/*/move", "/imports" }, kinds);
    }

    [SkippableFact]
    public async Task Audit_OfAPageWithAFault_Fails()
    {
        await using Tab tab = await chromium.OpenAsync(showroom.Http, Screen.Phone);
        await tab.GoAsync("/buildings");

        await tab.Page.EvaluateAsync("document.querySelector('.brand img').removeAttribute('alt'); console.error('a slip')");

        Assert.Matches("(?s)image-alt.*a slip", (await Assert.ThrowsAnyAsync<Exception>(tab.AuditAsync)).Message);
    }

    [SkippableFact]
    public async Task Keyboard_Alone_SkipsToTheContent_Searches_AndWorksTheMenu()
    {
        await using Tab tab = await chromium.OpenAsync(showroom.Http, Screen.Desktop);
        IKeyboard keys = tab.Page.Keyboard;
        await tab.GoAsync("/");

        await TabToAsync(tab, ".skip");
        await keys.PressAsync("Enter");
        await keys.PressAsync("Tab");
        Assert.True(await tab.Page.EvaluateAsync<bool>("document.activeElement.matches('main a:focus-visible')"));

        await tab.GoAsync("/alerts");
        await TabToAsync(tab, ".menu summary");
        await keys.PressAsync("Enter");
        await tab.SeeAsync("Site and limits");
        await keys.PressAsync("Escape");
        Assert.False(await tab.Page.IsVisibleAsync(".menu nav"));

        await TabToAsync(tab, "[type=search]", "Shift+Tab");
        await keys.TypeAsync("damp\n");
        await tab.SeeAsync("1 board, worst first");
        await TabToAsync(tab, ".cover");
        await keys.PressAsync("Enter");
        await tab.SeeAsync("From test to test");
    }

    [SkippableFact]
    public async Task Theme_FollowsTheDevice_UntilItIsSwitched()
    {
        await using Tab tab = await chromium.OpenAsync(showroom.Http, Screen.Phone);
        await tab.GoAsync("/");
        Task<int> Brightness() =>
            tab.Page.EvaluateAsync<int>(@"+getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]");

        Assert.InRange(await Brightness(), 0, 40);
        await tab.PressAsync("Switch between light and dark");
        await tab.FollowAsync("Alerts");
        Assert.InRange(await Brightness(), 230, 255);
    }

    [SkippableFact]
    public async Task Chart_NamesThePointUnderThePointer()
    {
        await using Tab tab = await chromium.OpenAsync(showroom.Http, Screen.Desktop);
        await tab.GoAsync("/");

        await tab.Page.Locator(".plot").First.HoverAsync();

        Assert.Matches(@"^\d+ \w+ \d{4}: [\d.,]+\s[mM]Ω", await tab.Page.GetAttributeAsync("#readout", "data-text"));
    }

    [SkippableFact]
    public async Task Page_ThatLosesItsHost_SaysSo_AndRecoversWithoutLosingThePlace()
    {
        await using Tab tab = await chromium.OpenAsync(showroom.Http, Screen.Desktop);
        await tab.GoAsync("/alerts");
        await tab.Page.GetByText("What was seen").First.ClickAsync();

        await tab.Page.Context.SetOfflineAsync(true);
        await tab.SeeAsync("may be out of date");
        await tab.Page.Context.SetOfflineAsync(false);
        await tab.Page.WaitForSelectorAsync("body:not(.disconnected)");

        Assert.DoesNotContain("out of date", await tab.TextAsync());
        Assert.True(await tab.Page.EvaluateAsync<bool>("document.activeElement.matches('details[open] > summary')"));
    }

    private static async Task TabToAsync(Tab tab, string selector, string key = "Tab")
    {
        await tab.Page.WaitForLoadStateAsync();
        for (int presses = 0; await tab.Page.Locator($"{selector}:focus").CountAsync() == 0; presses++)
        {
            Assert.True(presses < 30, $"The keyboard does not reach {selector}.");
            await tab.Page.Keyboard.PressAsync(key);
        }
    }

    [GeneratedRegex(@"(?<=/)(m-\w+|~?\d+)")]
    private static partial Regex Id();
}
