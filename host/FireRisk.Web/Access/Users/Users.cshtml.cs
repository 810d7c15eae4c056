using FireRisk.Service.People;

namespace FireRisk.Web.Access;

internal sealed class UsersPage(UserStore users) : DashboardPage
{
    public IReadOnlyList<User> Users { get; private set; } = [];

    protected override Role RoleToRead => Role.Admin;

    public void OnGet() => Users = users.All();
}
