using System.Net;
using FireRisk.Service.Hosting;
using FireRisk.Service.Notifications;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using FireRisk.Service.Tests.Access;
using Microsoft.Extensions.DependencyInjection;

namespace FireRisk.Service.Tests.Notifications;

public sealed class BehindTests
{
    private const string Banner = "The estimates are behind.";
    private const string Trouble = "FireRisk is not watching: the estimates are behind";

    [Fact]
    public async Task FullDisk_IsSaidOnEveryPage_ByTheApi_AndToTheAdminsByMail_UntilItIsOver()
    {
        await using Office office = await Office.StartAsync(
            settings: Impatient, replace: services => services.AddSingleton<Database, FillingDisk>());
        TestHost host = office.Host;
        var disk = (FillingDisk)host.Get<Database>();
        host.Import("mill-1", Sample.History(host.Now, 60));
        long alert = office.DampInsulation("mill-2").Id;
        await office.SettleAsync();
        using Person admin = await Person.LogInAsync(host, Role.Admin), stranger = new(host);
        using Person program = Person.WithToken(host, Role.Viewer);
        string[] pages =
        [
            .. Route.Discover(host).Where(route => route is { IsPage: true, Posts: false } && !route.Pattern.Contains('{'))
                .Select(route => route.Pattern).Where(path => path != "/login" && !Path.HasExtension(path))
                .Select(path => $"{path}?building=Mill&name=Mill"),
            "/boards/mill-1", "/meters/mill-1", $"/alerts/{alert}", "/no-such-page",
        ];
        admin.Headers["Accept"] = "text/html";
        Assert.DoesNotContain(Banner, (await admin.GetAsync("/")).Body);
        Assert.False((await program.GetAsync("/api/v1/status")).Json.GetProperty("estimatesBehind").GetBoolean());

        disk.IsFull = true;
        host.Clock.Advance(TimeSpan.FromHours(25));
        await Eventually.Holds(() => office.Postbox.SubjectsFor(admin.User.Email).Contains(Trouble));

        Assert.Contains("Is its disk full?", office.Postbox.Mails[^1].Message.TextBody);
        foreach (string page in pages)
        {
            Assert.True((await admin.GetAsync(page)).Body.Contains(Banner), page);
        }

        Assert.Contains(Banner, (await stranger.GetAsync("/login")).Body);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await stranger.GetAsync("/healthz")).Status);
        Assert.Equal("""{"estimatesBehind":true,"cause":null}""", (await program.GetAsync("/api/v1/status")).Body);
        Answer board = await program.GetAsync("/api/v1/boards/mill-1");
        Assert.Equal(["behind"], board.Headers.GetValues("FireRisk-Estimates"));
        Assert.Equal("stale", board.Json.GetProperty("condition").GetString());
        Assert.Contains("firerisk_estimates_behind 1", (await program.GetAsync("/metrics")).Body);

        disk.IsFull = false;
        await Eventually.Holds(() => office.Postbox.SubjectsFor(admin.User.Email).Contains("FireRisk is watching again"));

        Assert.Single(office.Postbox.SubjectsFor(admin.User.Email), Trouble);
        Assert.Empty(office.Postbox.SubjectsFor(program.User.Email));
        Assert.DoesNotContain(Banner, (await admin.GetAsync("/")).Body);
        Assert.Equal(HttpStatusCode.OK, (await stranger.GetAsync("/healthz")).Status);
    }

    [SkippableFact]
    public async Task Database_ThatCannotEvenBeRead_IsToldToTheAdminsLastKnown_AndAgainAfterFourHours()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows does not let an open file be moved.");
        await using Office office = await Office.StartAsync(settings: Impatient);
        User admin = office.AddUser("admin", Role.Admin);
        await Eventually.Holds(() => office.Host.Get<LagAlarm>().Recipients.Contains(admin.Email));
        string file = Path.Combine(office.Host.Settings.Data, SqliteDatabase.FileName);

        File.Move(file, file + ".lost");
        await Eventually.Holds(() => office.Postbox.Mails.Count == 1);
        await Eventually.Holds(() =>
        {
            office.Host.Clock.Advance(TimeSpan.FromHours(1));
            return office.Postbox.Mails.Count > 1;
        });

        IReadOnlyList<ReceivedMail> mails = office.Postbox.Mails;
        Assert.All(mails, mail => Assert.Equal((admin.Email, Trouble), (mail.To, mail.Message.Subject)));
        Assert.True(mails[1].Message.Date - mails[0].Message.Date >= TimeSpan.FromHours(4));
    }

    private static ServiceSettings Impatient(ServiceSettings settings) =>
        settings with { Sections = SettingsSections.Of(("notifications:behindSeconds", "1")) };
}
