using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Deque.AxeCore.Commons;
using Microsoft.Playwright;

namespace FireRisk.Browser.Tests;

/// <summary>A browser tab, driven as a person would: by the words on links, labels and buttons.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private const int PatienceMs = 120_000;

    private static readonly string Axe = $"() => {{ {new BundledAxeScriptProvider().GetScript()}\n}}";

    private readonly ConcurrentQueue<string> _complaints = new();

    public Tab(IPage page, Uri host)
    {
        Page = page;
        page.SetDefaultTimeout(PatienceMs);
        page.PageError += (_, error) => _complaints.Enqueue(error);
        page.Console += (_, message) => Complain(message.Type == "error", $"{message.Text} ({message.Location})");
        page.Request += (_, request) => Complain(!host.IsBaseOf(new Uri(request.Url)), $"asked for {request.Url}");
        page.Dialog += async (_, dialog) =>
        {
            Complain(dialog.Type != DialogType.Confirm, $"a script ran: {dialog.Message}");
            await dialog.AcceptAsync();
        };
    }

    public IPage Page { get; }

    public Task GoAsync(string path) => Page.GotoAsync(path);

    public Task FollowAsync(string link) => ClickAsync(Page.GetByRole(AriaRole.Link, new() { Name = link }).First);

    public Task PressAsync(string button) => ClickAsync(Page.GetByRole(AriaRole.Button, new() { Name = button }).First);

    public Task FillAsync(string label, string text) =>
        Page.Locator("main").GetByLabel(new Regex($@"^\s*{label}\b")).First.FillAsync(text);

    /// <summary>Waits until the words are visible. It never reloads, so they may only arrive by a live update.</summary>
    public Task SeeAsync(string words) => Page.GetByText(words).Filter(new() { Visible = true }).First.WaitForAsync();

    /// <summary>A refused form has the status 400, which the browser logs as an error.</summary>
    public async Task SeeRefusalAsync(string words)
    {
        await SeeAsync(words);
        Assert.True(_complaints.TryDequeue(out string? complaint) && complaint.Contains("400"), complaint);
    }

    public Task<string> TextAsync(string selector = "main") => Page.InnerTextAsync(selector);

    /// <summary>
    /// Requires no serious axe finding, no sideways scrolling, no console error and no request to another host.
    /// </summary>
    public async Task AuditAsync()
    {
        // Run in the page itself: axe's Playwright adapter opens a second tab for every audit, which takes far longer.
        await Page.EvaluateAsync(Axe);
        string[] faults =
        [
            .. await Page.EvaluateAsync<string[]>("""
                async () => (await axe.run({ resultTypes: ["violations"], preload: false })).violations
                    .filter(rule => ["serious", "critical"].includes(rule.impact))
                    .flatMap(rule => rule.nodes.map(node => `${rule.id}: ${node.html}`))
                """),
            .. await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth") ? (string[])["too wide"] : [],
            .. _complaints,
        ];
        Assert.True(faults.Length == 0, $"{Page.Url}\n{string.Join('\n', faults)}");
    }

    public async ValueTask DisposeAsync() => await Page.Context.CloseAsync();

    private async Task ClickAsync(ILocator target)
    {
        await target.ClickAsync();
        await Page.WaitForLoadStateAsync();
    }

    private void Complain(bool wrong, string complaint)
    {
        if (wrong)
        {
            _complaints.Enqueue(complaint);
        }
    }
}
