using System.Globalization;
using System.Net;
using FireRisk.Files.Carried;
using FireRisk.Service.Alerts;
using FireRisk.Web.Frame;

namespace FireRisk.Web.Calibrations;

/// <summary>A record as one printable HTML file. It is no Razor view, because a laptop with no host makes it too.</summary>
internal static class CalibrationSheet
{
    public static string Html(CalibrationRecord record) => $"""
        <!DOCTYPE html>
        <html lang="en" data-theme="light">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy"
          content="default-src 'none'; img-src data:; style-src {Asset.Styles.PolicySource}">
        <title>Calibration of {Text(record.Meter)}, {Date(record.Time)} · FireRisk</title>
        <link rel="icon" href="{Asset.Logo.Inline}">
        <style>{Asset.Styles.Text}</style>
        </head>
        <body class="report">
        <main>
        <div class="head"><div><h1>Calibration of meter {Text(record.Meter)}</h1><p>{Outcome(record)}</p></div></div>
        <section class="card"><dl class="facts">
        {Facts(record)}
        </dl></section>
        <section class="card">
        <h2>Results</h2>
        <div class="scroll" tabindex="0" role="group" aria-label="Results"><table class="calibration">
        <thead><tr><th scope="col">Point</th>
        {Numbers("th", "Reference", "As found", "Error", "As left", "Error", "Limit", "U")}</tr></thead>
        {string.Join('\n', record.Channels.Select(Rows))}
        </table></div>
        <p><small>A check point took no part in the fit. * marks an error that was beyond its limit. As found and as left are the
        same raw measurement under the old and the new calibration. U is the expanded uncertainty (k = 2) of one comparison, from
        the reference's stated limit and the meter's scatter. A channel's uncertainty adds the largest error left to its least
        certain comparison; drift and temperature are not in it.</small></p>
        </section>
        </main>
        <footer class="foot"><span>This is the user's own record, not an accredited certificate.</span>
        <span>Signed: ______________________________</span></footer>
        </body>
        </html>

        """.ReplaceLineEndings("\n");

    private static string Outcome(CalibrationRecord record) =>
        (record.WasInTolerance ? "Found within its limits" : "Found out of its limits: earlier readings were off as shown")
        + (record.Channels.All(channel => channel.Points.All(point => Math.Abs(point.AsLeft - point.Reference) <= point.Limit))
            ? ". Left within them at every point."
            : ". NOT left within them.");

    private static string Facts(CalibrationRecord record)
    {
        (string Name, string? Value)[] facts =
        [
            ("Calibrated", $"{Date(record.Time)} (UTC)"),
            ("Next calibration due", Date(record.Due)),
            ("Never calibrated", record.NeverCalibrated.Count > 0 ? string.Join(", ", record.NeverCalibrated) : null),
            ("Calibration id, as its readings carry it", record.Id.ToString(CultureInfo.InvariantCulture)),
            ("Replaces", record.Replaces == 0 ? "none" : record.Replaces.ToString(CultureInfo.InvariantCulture)),
            ("By", record.By ?? "not stated"),
            ("References", record.References ?? "not stated"),
            ("Temperature at the terminals", record.Celsius?.ToString("0.0 °C", CultureInfo.InvariantCulture) ?? "not measured"),
            ("Firmware", record.Firmware),
        ];
        return string.Join('\n', facts.Where(fact => fact.Value is not null)
            .Select(fact => $"<div><dt>{fact.Name}</dt><dd>{Text(fact.Value)}</dd></div>"));
    }

    private static string Rows(RecordedChannel channel) => $"""
        <tbody>
        <tr><th scope="rowgroup" colspan="8">
        {Text(channel.Name)}: uncertainty {Amount.Margin(channel.UncertaintyPercent)}</th></tr>
        {string.Join('\n', channel.Points.Select(point => Row(point, channel.Unit)))}
        </tbody>
        """;

    private static string Row(RecordedPoint point, string unit) =>
        $"<tr><td>{Text(point.Setting)}{(point.IsCheck ? ", <b>check</b>" : "")}</td>" + Numbers(
            "td",
            Amount.Text(point.Reference, unit),
            Amount.Text(point.AsFound, unit),
            (point.WasInTolerance ? "" : "* ") + Amount.Error(point.AsFoundPercent),
            Amount.Text(point.AsLeft, unit),
            Amount.Error(point.AsLeftPercent),
            Margin(point, point.Limit, unit),
            Margin(point, point.Uncertainty, unit)) + "</tr>";

    private static string Margin(RecordedPoint point, double amount, string unit) =>
        point.Percent(amount) is { } percent ? Amount.Margin(percent) : $"±{Amount.Text(amount, unit)}";

    private static string Numbers(string tag, params string[] cells) =>
        string.Concat(cells.Select(cell => $"""<{tag} class="number">{Text(cell)}</{tag}>"""));

    private static string Date(DateTimeOffset time) => time.UtcDateTime.ToString("d MMMM yyyy", CultureInfo.InvariantCulture);

    private static string? Text(string? text) => WebUtility.HtmlEncode(text);
}
