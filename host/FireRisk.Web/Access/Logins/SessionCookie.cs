using System.Security.Claims;
using FireRisk.Service.People;
using FireRisk.Service.Storage;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.XmlEncryption;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Access;

/// <summary>Carries the secret of a session in ASP.NET Core's authentication cookie.</summary>
internal static class SessionCookie
{
    private const string Scheme = CookieAuthenticationDefaults.AuthenticationScheme;
    private const string SecretClaim = "session";

    public static IServiceCollection AddSessionCookie(this IServiceCollection services)
    {
        // The default name is the program's folder, which differs between hosts and between versions.
        services.AddDataProtection().SetApplicationName("FireRisk");
        services.AddOptions<KeyManagementOptions>().Configure<Database>((keys, database) =>
            (keys.XmlRepository, keys.XmlEncryptor) = (new CookieKeys(database), new NullXmlEncryptor()));

        services.AddAuthentication(Scheme).AddCookie(login =>
        {
            Shape(login.Cookie, "session");
            (login.ExpireTimeSpan, login.SlidingExpiration) = (Sessions.Lifetime, false);
        });
        services.AddAntiforgery(forms => Shape(forms.Cookie, "form"));
        return services.Configure<CookieTempDataProviderOptions>(notices => Shape(notices.Cookie, "notice"));
    }

    public static string? SessionSecret(this HttpContext context) => context.User.FindFirstValue(SecretClaim);

    public static Task KeepSessionAsync(this HttpContext context, string secret) => context.SignInAsync(
        new ClaimsPrincipal(new ClaimsIdentity([new Claim(SecretClaim, secret)], Scheme)),
        new AuthenticationProperties { IsPersistent = true });

    // Lax rather than strict, so that the link in an alert's mail opens logged in.
    private static void Shape(CookieBuilder cookie, string name) =>
        (cookie.Name, cookie.SameSite, cookie.SecurePolicy) =
            ($"firerisk-{name}", SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
}
