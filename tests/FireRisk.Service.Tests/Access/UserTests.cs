using System.Net;
using FireRisk.Service.Hosting;
using FireRisk.Service.People;

namespace FireRisk.Service.Tests.Access;

public sealed class UserTests
{
    [Fact]
    public async Task Admin_AddsLimitsAndRemovesAUser_AndEachStepHoldsAtOnce()
    {
        await using TestHost host = await Estate.StartAsync();
        using Person admin = await Person.LogInAsync(host, Role.Admin), caretaker = new(host);
        (string, string)[] fields = [("name", "Caretaker"), ("email", "caretaker@example.org"), ("role", "Viewer")];

        string link = (await admin.PostAsync("/add-user", [.. fields, ("buildings", Estate.Ours)])).Secret;
        await caretaker.PostAsync(link, ("password", Person.Password));
        Assert.Equal(HttpStatusCode.NotFound, (await caretaker.GetAsync($"/boards/{Estate.TheirMeter}")).Status);

        string page = $"/users/{host.Get<UserStore>().FindByEmail("caretaker@example.org")!.Id}";
        await admin.PostAsync($"{page}?handler=Save", [.. fields, ("allBuildings", "true")]);
        Assert.Equal(HttpStatusCode.OK, (await caretaker.GetAsync($"/boards/{Estate.TheirMeter}")).Status);

        await admin.PostAsync($"{page}?handler=Remove");
        Assert.True((await caretaker.GetAsync("/")).AsksToLogIn);
        Assert.Equal(HttpStatusCode.NotFound, (await admin.GetAsync(page)).Status);
    }

    [Fact]
    public async Task UserForm_WithAFault_NamesItAndAddsNobody()
    {
        await using TestHost host = await TestHost.StartAsync();
        using Person admin = await Person.LogInAsync(host, Role.Admin);
        (string Field, string Value, string Cause)[] faults =
        [
            ("name", " ", "Fill in the name"),
            ("name", "two\nlines", "one line"),
            ("name", new string('n', 101), "at most 100"),
            ("name", admin.User.Name.ToUpperInvariant(), "already a user called"),
            ("email", admin.User.Email.ToUpperInvariant(), "already a user with"),
            ("email", "no address", "must be like"),
            ("email", "Name <a@example.org>", "must be like"),
            ("email", "a@example.org, b@example.org", "must be like"),
            ("email", "a@example.org\r\nBcc: b@example.org", "must be like"),
            ("role", "Nobody", "The role must be"),
            ("role", "7", "The role must be"),
            ("role", "Admin", "cannot be limited"),
            ("allBuildings", "true", "either all buildings or some"),
        ];

        foreach ((string field, string value, string cause) in faults)
        {
            Dictionary<string, string> form =
                new() { ["name"] = "New", ["email"] = "new@example.org", ["role"] = "Viewer", ["buildings"] = "Unassigned" };
            form[field] = value;
            Answer answer = await admin.PostAsync("/add-user", [.. form.Select(pair => (pair.Key, pair.Value))]);
            Assert.Contains(cause, answer.Refusal);
        }

        Answer none = await admin.PostAsync("/add-user", ("name", "New"), ("email", "new@example.org"), ("role", "Viewer"));
        Assert.Contains("at least one building", none.Refusal);
        Assert.Single(host.Get<UserStore>().All());
    }

    [Fact]
    public async Task LastAdmin_WhoCanLogIn_CannotBeRemovedOrDemoted()
    {
        await using TestHost host = await TestHost.StartAsync();
        using Person admin = await Person.LogInAsync(host, Role.Admin);
        UserStore users = host.Get<UserStore>();
        User invited = users.Add(new UserDetails("Invited", "invited@example.org", Role.Admin));

        Assert.Contains("only admin", (await admin.PostAsync($"/users/{admin.User.Id}?handler=Remove")).Refusal);
        Assert.Throws<RefusalException>(
            () => users.Change(admin.User.Id, new UserDetails("Admin", admin.User.Email, Role.Manager)));

        using var second = new Person(host);
        string link = (await admin.PostAsync($"/users/{invited.Id}?handler=Link")).Secret;
        await second.PostAsync(link, ("password", Person.Password));
        Assert.Equal("/users", (await second.PostAsync($"/users/{admin.User.Id}?handler=Remove")).Location);
    }
}
