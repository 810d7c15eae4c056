using System.Text;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using FireRisk.Service.Alerts;
using FireRisk.Service.Evidence;
using FireRisk.Service.Words;
using Microsoft.AspNetCore.Html;
using MimeKit;

namespace FireRisk.Service.Notifications.Mail;

/// <summary>A notice as a mail, in plain text and in HTML with the same words. It loads nothing from anywhere.</summary>
internal sealed class Letter(Notice notice, LocalTime time, bool simulated)
{
    private const int MostListed = 50;

    private static readonly HtmlEncoder Encoder = HtmlEncoder.Create(UnicodeRanges.All);

    private Alert? Worst => notice.Alerts.Count > 0 ? notice.Alerts[0] : null;

    private string Subject => simulated ? $"Simulated – {notice.Title}" : notice.Title;

    private string Headline =>
        Notice.OneLine(notice.News?.Words ?? Worst?.Headline ?? "This is a test. Alerts will reach you in the same way.");

    private (string Words, string? Url) Button => notice.Alerts switch
    {
        [] => ("Open FireRisk", notice.Link("/")),
        [{ State: AlertState.Open } one] => ("Open the alert to acknowledge it", notice.Link(Links.Alert(one.Id))),
        [Alert one] => ("Open the alert", notice.Link(Links.Alert(one.Id))),
        [Alert first, ..] => ("Open the alerts", notice.Link(Links.AlertsOf(first.Building))),
    };

    private string Footer => notice.News is null
        ? $"Times are in {time.Zone.Id}. To change what you are sent, open Notifications in FireRisk."
        : "Every admin is sent this.";

    public MimeMessage Address(string from, string? name, string to)
    {
        var sender = new MailboxAddress("FireRisk", from);
        var message = new MimeMessage
        {
            Subject = HeaderText(Subject),
            Date = time.Now,
            MessageId = $"{notice.Id}@{sender.Domain}",
            Importance =
                Worst is { Severity: Severity.Critical, Resolved: null } ? MessageImportance.High : MessageImportance.Normal,
            Body = new BodyBuilder { TextBody = Text(), HtmlBody = Html() }.ToMessageBody(),
        };
        message.From.Add(sender);
        message.To.Add(new MailboxAddress(HeaderText(name ?? ""), to));

        // Keeps out-of-office replies away (RFC 3834).
        message.Headers.Add("Auto-Submitted", "auto-generated");
        return message;
    }

    // A mail program decodes "=?utf-8?q?...?=" in a header, and would show other words than the name's own.
    private static string HeaderText(string text) => Notice.OneLine(text).Replace("=?", "= ?");

    private IEnumerable<(string Name, string Value)> Facts()
    {
        if (Worst is not { } alert)
        {
            return [];
        }

        string more = notice.Alerts.Count > MostListed ? $"; and {notice.Alerts.Count - MostListed} more" : "";
        (string Name, string? Value)[] facts =
        [
            ("Where", string.Join("; ", notice.Alerts.Take(MostListed).Select(each => each.Where())) + more),
            ("What to do", alert.Resolved is null ? alert.Action : null),
            ("When", alert.InspectBy is { } deadline ? $"{time.InspectBy(deadline)}." : null),
            (notice.Alerts.Count == 1 ? "What was seen" : "What was seen at the first", alert.Evidence),
            ("Since", alert.TimeIsDay ? alert.Since(time) : time.DateAndTime(alert.Time)),
            ("State", alert.Progress(time)),
        ];
        return facts.Where(fact => fact.Value is not null).Select(fact => (fact.Name, Notice.OneLine(fact.Value!)));
    }

    private string Text()
    {
        var text = new StringBuilder().AppendLine(Headline).AppendLine();
        foreach ((string name, string value) in Facts())
        {
            text.Append(name).Append(": ").AppendLine(value).AppendLine();
        }

        if (Button.Url is { } url)
        {
            text.Append(Button.Words).Append(": ").AppendLine(url).AppendLine();
        }

        return text.AppendLine("-- ").AppendLine(Footer).ToString();
    }

    // AppendFormat encodes every value. Mail programs drop style sheets, so the styles are inline.
    private string Html()
    {
        string colour = Worst switch
        {
            { Resolved: null, Severity: Severity.Critical } => "#b91c1c",
            { Resolved: null, Severity: Severity.Warning } => "#9a4600",
            { Resolved: null } => "#735c00",
            _ => "#535f6e",
        };
        var html = new HtmlContentBuilder();
        html.AppendFormat(
            """
            <!DOCTYPE html><html lang="en"><meta name="viewport" content="width=device-width"><title>{0}</title>
            <body style="margin:0;padding:16px;background:#f4f5f7;color:#17202b;font:15px/1.5 system-ui,Arial,sans-serif">
            <div style="max-width:560px;margin:auto;padding:20px;background:#fff;border-top:4px solid {1};overflow-wrap:anywhere">
            <p style="margin:0;color:{1};font-weight:600">{0}</p>
            <h1 style="margin:8px 0 16px;font-size:20px;line-height:1.3">{2}</h1>
            """,
            Subject, colour, Headline);
        foreach ((string name, string value) in Facts())
        {
            html.AppendFormat("<p><b>{0}:</b> {1}</p>\n", name, value);
        }

        if (Button.Url is { } url)
        {
            html.AppendFormat(
                """
                <p><a href="{0}" style="display:inline-block;padding:10px 16px;border-radius:8px;background:#1a56b8;color:#fff;
                font-weight:600;text-decoration:none">{1}</a></p>
                """,
                url, Button.Words);
        }

        html.AppendFormat("""<p style="margin:0;color:#535f6e;font-size:13px">{0}</p></div></body></html>""", Footer);
        using var text = new StringWriter();
        html.WriteTo(text, Encoder);
        return text.ToString();
    }
}
