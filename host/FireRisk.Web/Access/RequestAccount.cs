using FireRisk.Service.People;

namespace FireRisk.Web.Access;

internal static class RequestAccount
{
    /// <summary>The user whose login or token came with the request. Null for nobody, and in the demo.</summary>
    public static User? Account(this HttpContext context) => context.Features.Get<User>();

    /// <param name="atMost">The highest role that this way of logging in can give.</param>
    public static void SetAccount(this HttpContext context, User user, Role atMost)
    {
        context.Features.Set(user);
        context.SetVisitor(user.Visitor with { Role = user.Role < atMost ? user.Role : atMost });
    }
}
