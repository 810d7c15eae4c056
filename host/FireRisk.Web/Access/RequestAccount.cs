using FireRisk.Service.People;

namespace FireRisk.Web.Access;

internal static class RequestAccount
{
    /// <summary>The user whose login or token came with the request. Null for nobody, and in the demo.</summary>
    public static User? Account(this HttpContext context) => context.Features.Get<User>();

    /// <summary>
    /// Whether a token that was made for it came with the request. The demo has no tokens, and allows everything.
    /// </summary>
    public static bool MayRecord(this HttpContext context) => context.Account() is { } user
        ? user.Role >= Role.Manager && context.Features.Get<ApiToken>() is { MayRecord: true }
        : context.Visitor() == Visitor.Demo;

    /// <param name="atMost">The highest role that this way of logging in can give.</param>
    public static void SetAccount(this HttpContext context, User user, Role atMost)
    {
        context.Features.Set(user);
        context.SetVisitor(user.Visitor with { Role = user.Role < atMost ? user.Role : atMost });
    }
}
