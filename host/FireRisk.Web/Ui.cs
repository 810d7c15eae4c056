using Microsoft.AspNetCore.Html;

namespace FireRisk.Web;

/// <summary>The small parts that pages are made of. All text passed in is encoded.</summary>
internal static class Ui
{
    /// <summary>The classes that give an element the tone's colours.</summary>
    public static string Class(this Tone tone) => $"tone {tone.ToString().ToLowerInvariant()}";

    public static IHtmlContent Icon(Tone tone) => Icon(tone switch
    {
        Tone.Critical => "M7 2h6l5 5v6l-5 5H7l-5-5V7zM10 6v5M10 14v.01",
        Tone.Warning => "M10 2.5 18.5 17h-17zM10 8v4M10 14.5v.01",
        Tone.Advisory => "M10 1.5 18.5 10 10 18.5 1.5 10zM10 9.5v4M10 6.5v.01",
        Tone.Faulty => "M3 3h14v14H3zM7.5 7.5l5 5M12.5 7.5l-5 5",
        Tone.Silent => "M2 7.5a12 12 0 0 1 16 0M5 11a7.5 7.5 0 0 1 10 0M10 15.5v.01M3.5 2.5l13 15",
        Tone.Stale => Ring + "M10 5.5V10l3 2",
        Tone.Unknown => Ring + "M7.7 8a2.3 2.3 0 1 1 2.3 2.3v1M10 14v.01",
        Tone.Learning => "M5 2.5h10M5 17.5h10M6 2.5v3l8 9v3M14 2.5v3l-8 9v3",
        Tone.Good => Ring + "M6.5 10.3 9 12.8l4.5-5.3",
        _ => Ring + "M10 9.5V14M10 6.5v.01",
    });

    /// <param name="path">Strokes on a grid of 20 by 20.</param>
    public static IHtmlContent Icon(string path) => new HtmlContentBuilder()
        .AppendFormat("""<svg class="icon" viewBox="0 0 20 20" aria-hidden="true"><path d="{0}"/></svg>""", path);

    public static IHtmlContent Badge(Tone tone, string text) => new HtmlContentBuilder()
        .AppendFormat("""<span class="badge {0}">{1}{2}</span>""", tone.Class(), Icon(tone), text);

    /// <summary>One entry of a &lt;dl class="stats"&gt;: a large figure, with its uncertainty or meaning below.</summary>
    public static IHtmlContent Stat(string name, string value, string? note = null) => new HtmlContentBuilder()
        .AppendFormat("<div><dt>{0}</dt><dd><b>{1}</b> <small>{2}</small></dd></div>", name, value, note ?? "");

    /// <summary>One entry of a &lt;dl class="facts"&gt;.</summary>
    public static IHtmlContent Fact(string name, object value) => new HtmlContentBuilder()
        .AppendFormat("<div><dt>{0}</dt><dd>{1}</dd></div>", name, value);

    private const string Ring = "M10 2a8 8 0 1 0 0 16 8 8 0 0 0 0-16z";
}
