using System.Net;
using System.Text.RegularExpressions;
using AngleSharp;
using AngleSharp.Dom;
using AngleSharp.Html.Dom;
using AngleSharp.Io;
using HttpMethod = System.Net.Http.HttpMethod;

namespace FireRisk.Service.Tests.Web;

/// <summary>A host that asks for no login, and a reader of its pages who fills in forms by their labels.</summary>
internal sealed class Dashboard(TestHost host) : IAsyncDisposable
{
    public TestHost Host => host;

    public HttpClient Http { get; } = new() { BaseAddress = host.Http, DefaultRequestHeaders = { { "Accept", "text/html" } } };

    /// <param name="postgres">A connection string, or null for SQLite.</param>
    public static async Task<Dashboard> StartAsync(string? postgres = null)
    {
        TestHost host = await TestHost.StartAsync(settings => settings with { Demo = true, Postgres = postgres });

        // At noon, so that every run divides the same readings into the same days.
        host.Clock.SetUtcNow(new DateTimeOffset(host.Now.UtcDateTime.Date.AddHours(36), TimeSpan.Zero));
        return new Dashboard(host);
    }

    public Task<IDocument> OpenAsync(string path) => SendAsync(new HttpRequestMessage(HttpMethod.Get, path));

    /// <summary>
    /// Presses the first button with these words. A box is ticked by any value but "", and a list is set by its text.
    /// </summary>
    public async Task<IDocument> SubmitAsync(string path, string button, params (string Label, string Value)[] fields) =>
        await SubmitAsync(await OpenAsync(path), button, fields);

    /// <summary>The same on a page that was opened earlier.</summary>
    public async Task<IDocument> SubmitAsync(IDocument page, string button, params (string Label, string Value)[] fields)
    {
        IHtmlButtonElement pressed = page.QuerySelectorAll<IHtmlButtonElement>("main button").First(b => b.Words() == button);
        foreach ((string label, string value) in fields)
        {
            Fill(
                pressed.Form!.QuerySelectorAll("label").First(l => l.Words().StartsWith(label, StringComparison.Ordinal)), value);
        }

        pressed.Form!.NoValidate = true;
        DocumentRequest form = pressed.Form.GetSubmission(pressed)!;
        return await SendAsync(new HttpRequestMessage(HttpMethod.Post, pressed.GetAttribute("formaction") ?? form.Target.Href)
        {
            Content = new StreamContent(form.Body!) { Headers = { ContentType = new("application/x-www-form-urlencoded") } },
        });
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await host.DisposeAsync();
    }

    private static void Fill(IElement label, string value)
    {
        switch (label.QuerySelector("input, select, textarea"))
        {
            case IHtmlInputElement { Type: "checkbox" or "radio" } box:
                foreach (IHtmlInputElement other in box.Form!.QuerySelectorAll<IHtmlInputElement>("[type=radio]"))
                {
                    other.IsChecked &= other.Name != box.Name;
                }

                box.IsChecked = value != "";
                break;
            case IHtmlInputElement input:
                input.Value = value;
                break;
            case IHtmlSelectElement list:
                list.Value = list.Options.Single(option => option.Text == value).Value;
                break;
            case IHtmlTextAreaElement area:
                area.Value = value;
                break;
        }
    }

    private async Task<IDocument> SendAsync(HttpRequestMessage request)
    {
        using HttpResponseMessage response = await Http.SendAsync(request);
        Assert.NotEqual(HttpStatusCode.InternalServerError, response.StatusCode);
        string html = await response.Content.ReadAsStringAsync();
        return await BrowsingContext.New().OpenAsync(page => page
            .Address(response.RequestMessage!.RequestUri!).Status(response.StatusCode)
            .Header("Content-Type", "text/html; charset=utf-8").Content(html));
    }
}

internal static partial class PageText
{
    /// <summary>The text as it reads, with every run of white space as one space.</summary>
    public static string Words(this INode node) => Spaces().Replace(node.TextContent, " ").Trim();

    public static string[] All(this IParentNode page, string selector) => [.. page.QuerySelectorAll(selector).Select(Words)];

    public static string Text(this IParentNode page, string selector = "main") => string.Join(' ', page.All(selector));

    /// <summary>Why a form was refused, or nothing.</summary>
    public static string Refusal(this IDocument page) => page.Text("p[role=alert]");

    /// <summary>The value beside a name in a list of figures.</summary>
    public static string Figure(this IParentNode page, string name) =>
        page.QuerySelectorAll("dt").First(term => term.Words() == name).NextElementSibling!.Words();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
