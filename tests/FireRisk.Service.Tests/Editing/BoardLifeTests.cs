using FireRisk.Protocol;
using FireRisk.Service.Alerts;
using FireRisk.Service.Editing;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;
using FireRisk.Service.Notifications.Rules;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Tests.Notifications;
using FireRisk.Service.Tests.Web;
using FireRisk.Testing.Servers;
using FireRisk.Web;

namespace FireRisk.Service.Tests.Editing;

[Collection(nameof(OnePostgreSql))]
public sealed class BoardLifeTests(PostgreSql postgres)
{
    [SkippableTheory]
    [BothSetUps]
    public async Task CriticalBoard_ThroughANewMeterAMoveAndEveryRename_KeepsItsHistoryAlertAndManager(SetUp setUp)
    {
        string? database = await postgres.NewDatabaseIfUsedAsync(setUp);
        await using Office office = await Office.StartAsync(settings: settings => settings with { Postgres = database });
        TestHost host = office.Host;
        using Person manager = await Person.LogInAsync(host, Role.Manager, "Mill", "Depot");
        office.Add(new(Channel.Email) { User = manager.User });
        (long board, long mill, long depot) = (host.BoardOf("mill-1"), host.Building("Mill"), host.Building("Depot"));

        // 2 mΩ a day from day 40 has passed the limit of 20 W, which is 78 mΩ at 16 A, well before day 90.
        List<Reading> loop = Sample.History(host.Now, 100, day => 0.002 * Math.Max(0, day - 40));
        host.Deliver(
            "mill-1", [.. loop[..1080].Append(OnBothDatabases.Test(host.Now.AddDays(-10), 300, "Kitchen")).ToList().OfBoot(1)]);
        await office.SettleAsync();
        Alert alert = Joint();
        Assert.Equal(Severity.Critical, alert.Severity);
        office.Workflow.Assign(alert.Id, "The office", manager.User.Name);
        long kitchen = host.Get<PlaceDirectory>().Within(board).Single().Id;

        string password = (await manager.PostAsync("/meters/mill-1?handler=Replace", ("successor", "fresh"))).Secret;
        await DoAsync(board, "Rename", ("newName", "Flat 9"));
        await DoAsync(board, "Move", ("to", $"{depot}"));
        await DoAsync(kitchen, "Rename", ("newName", "Cooker"));
        await DoAsync(mill, "Rename", ("newName", "mill"));
        await DoAsync(depot, "Rename", ("newName", "Wharf"));
        User user = manager.User;
        host.Get<UserStore>().Change(user.Id, new UserDetails("Caretaker", user.Email, user.Role, [.. user.Buildings!]));

        // The new meter reads 10 % low, which is about as much as the joint has grown.
        loop[1080..].ForEach(reading => reading.MicroOhm = reading.MicroOhm * 9 / 10);
        using var fresh = new TestMeter("fresh", password, () => host.Running.Mqtt!);
        await fresh.DeliverAsync(loop[1080..].OfBoot(1));
        await office.SettleAsync();

        Alert after = Joint();
        Assert.Equal((alert.Id, Severity.Critical, "Caretaker"), (after.Id, after.Severity, after.Assignee));
        Assert.Equal(("Wharf", "Flat 9", "fresh"), (after.Building, after.Board, after.Meter));
        IReadOnlyList<CircuitReport> circuits = host.Get<CircuitQueries>().Of(board);
        Assert.Equal((1200, "Cooker", 300),
            (circuits[0].LoopReadings, circuits[1].Name, circuits[1].Insulation!.State.Resistance.Megaohm));
        Assert.InRange(circuits[0].Contact!.ExcessOhm, 0.1, 0.13);
        Assert.Contains("Start with Flat 9, Wharf", (await manager.GetAsync("/")).Html.Text());
        Assert.Equal("Flat 9", (await manager.GetAsync(Routes.Board("mill-1"))).Html.Text("h1"));

        host.Import("fresh", OnBothDatabases.Test(host.Now, 0.2, "kitchen"));
        await office.SettleAsync(minutes: 10);
        Assert.Contains(
            office.Postbox.SubjectsFor(user.Email), subject => subject.Contains("Insulation") && subject.Contains("Wharf"));

        Alert Joint() => host.Get<AlertQueries>().List(new AlertFilter { Resolved = null }).Items
            .Single(one => one.Kind == AlertKind.ContactGrowth);

        async Task DoAsync(long place, string handler, (string, string) field)
        {
            Answer answer = await manager.PostAsync($"{Routes.Place(place)}?handler={handler}", field);
            Assert.True(answer.Location == Routes.Place(place), answer.Refusal);
        }
    }
}
