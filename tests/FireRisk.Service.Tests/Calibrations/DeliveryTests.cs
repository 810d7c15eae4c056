using System.Net;
using System.Text.RegularExpressions;
using FireRisk.Files;
using FireRisk.Files.Carried;
using FireRisk.Protocol;
using FireRisk.Service.Alerts;
using FireRisk.Service.Calibrations;
using FireRisk.Service.Estate;
using FireRisk.Service.Hazards;
using FireRisk.Service.Portfolio;

namespace FireRisk.Service.Tests.Calibrations;

public sealed class DeliveryTests : IAsyncLifetime
{
    private const string Page = "/meters/m1/calibrations";

    private TestHost _host = null!;

    private CalibrationRecord Record => new(
        1, "m1", "0.1.0", 7, 0, _host.Now, _host.Now.AddYears(1), "<b>duty</b> electrician", null, null,
        [new RecordedChannel("current", "A", 1.2, [new RecordedPoint("about 6 A", true, 6, 6.48, 6.03, 0.07, 0.12)])],
        [], CalibrationRecord.Seal([1]));

    public async Task InitializeAsync()
    {
        _host = await TestHost.StartAsync(settings => settings with { Demo = true });
        _host.Get<MeterRegistry>().Add("m1", "m2");
    }

    public async Task DisposeAsync() => await _host.DisposeAsync();

    [Fact]
    public async Task UploadedRecord_IsListedPrintedAndGivenBack()
    {
        using var browser = new HttpClient { BaseAddress = _host.Http };
        Take(Pulled(new MeterStatus { Calibration = 7 }));
        Assert.Contains("whose record is not here", await browser.GetStringAsync("/meters/m1"));

        Assert.Contains("is kept", await UploadAsync(browser, Record.ToJson(), HttpStatusCode.OK));
        Assert.Contains("was already there", await UploadAsync(browser, Record.ToJson(), HttpStatusCode.OK));

        string meterPage = await browser.GetStringAsync("/meters/m1");
        string sheet = await browser.GetStringAsync($"{Page}?record=7");
        Assert.Contains("In force", meterPage);
        Assert.All([meterPage, sheet], html => Assert.Contains("&lt;b&gt;duty&lt;/b&gt; electrician", html));
        Assert.Matches(@"\* \+8\.00 %.*\+0\.50 %.*2\.00 %.*1\.17 %", sheet);
        Assert.Equal(Record.ToJson(), await browser.GetStringAsync($"{Page}?record=7&json=true"));
        Assert.Equal(HttpStatusCode.NotFound, (await browser.GetAsync("/meters/m2/calibrations?record=7")).StatusCode);
    }

    [Fact]
    public async Task Upload_OfAnotherMeterOrOfAnotherKind_IsRefused()
    {
        using var browser = new HttpClient { BaseAddress = _host.Http };

        Assert.Contains(
            "of the meter m2", await UploadAsync(browser, (Record with { Meter = "m2" }).ToJson(), HttpStatusCode.BadRequest));
        Assert.Contains("this is not a .json file", await UploadAsync(browser, "<html>", HttpStatusCode.BadRequest));
        Assert.Empty(_host.Get<CalibrationLog>().Of("m2"));
    }

    [Fact]
    public void OneRefusedFile_LeavesNothingOfTheOthers()
    {
        Assert.Contains("no meter m3", Assert.Throws<InputException>(() => Take(Record, Record with { Meter = "m3" })).Message);
        Assert.Contains(
            "a different record", Assert.Throws<InputException>(() => Take(Record, Record with { By = "x" })).Message);
        Assert.Contains(
            "in the future",
            Assert.Throws<InputException>(() => Take(Record, Pulled(new MeterStatus()) with { Time = _host.Now.AddDays(1) }))
                .Message);
        Assert.Empty(_host.Get<CalibrationLog>().Of("m1"));
    }

    [Fact]
    public void PulledReadings_DeliveredDaysLater_AreDatedFromThePullAndSetAsideIfImpossible()
    {
        DateTimeOffset pulledAt = _host.Now;
        PulledReadings pulled = Pulled(
            new MeterStatus(),
            new Reading { Boot = 1, Seq = 0, UptimeMs = 40_000, MicroOhm = 450_000 },
            new Reading { Boot = 1, Seq = 1, UptimeMs = 50_000, MicroOhm = 1 });
        _host.Clock.Advance(TimeSpan.FromDays(3));

        Receipt receipt = Take(pulled)[0];

        Assert.Equal((1, 0, 1), (receipt.Added, receipt.AlreadyThere, receipt.SetAside));
        Assert.Equal(pulledAt.AddSeconds(-60), _host.Get<CircuitQueries>().Circuit("m1", Reading.MainCircuit)!.LastReading);
        Assert.False(_host.Get<MeterRegistry>().Find("m1")!.Online);
    }

    [Fact]
    public void PulledStatus_RaisesItsAlerts_AndAnOlderOneDoesNotClearThem()
    {
        PulledReadings older = Pulled(new MeterStatus { SelfTest = SelfTestState.Passed });
        _host.Clock.Advance(TimeSpan.FromDays(1));

        Take(Pulled(new MeterStatus { SelfTest = SelfTestState.Failed, CalibrationDueMs = older.Time.ToUnixTimeMilliseconds() }));
        Take(older);

        Assert.Superset(
            new HashSet<string> { AlertKind.MeterFault, AlertKind.CalibrationOverdue },
            _host.Get<AlertQueries>().List(new AlertFilter { Meter = "m1" }).Items.Select(alert => alert.Kind).ToHashSet());
    }

    private PulledReadings Pulled(MeterStatus status, params Reading[] readings)
    {
        (status.Boot, status.UptimeMs) = (1, 100_000);
        return PulledReadings.Of("m1", _host.Now, status, readings);
    }

    private IReadOnlyList<Receipt> Take(params CarriedFile[] files)
    {
        IReadOnlyList<Receipt> receipts = _host.Get<Deliveries>().Take([.. files.Select(file => ("file.json", file))]);
        _host.CatchUp();
        return receipts;
    }

    private static async Task<string> UploadAsync(HttpClient browser, string text, HttpStatusCode expected)
    {
        string token =
            Regex.Match(await browser.GetStringAsync(Page), "Token\" type=\"hidden\" value=\"([^\"]+)").Groups[1].Value;
        using var form = new MultipartFormDataContent
        {
            { new StringContent(token), "__RequestVerificationToken" },
            { new StringContent(text), "file", "file.json" },
        };
        using HttpResponseMessage response = await browser.PostAsync(Page, form);
        Assert.Equal(expected, response.StatusCode);
        return await response.Content.ReadAsStringAsync();
    }
}
