using System.Security.Cryptography;
using System.Text;
using FireRisk.Service.Alerts;

namespace FireRisk.Web.Frame;

/// <summary>A file that the pages need, embedded in the assembly so that an installed tool works offline.</summary>
internal sealed class Asset
{
    private const string Prefix = "FireRisk.Web.Assets.";

    private readonly string _contentType;

    /// <summary>Joins every embedded file with the extension, in the order of their names.</summary>
    private Asset(string name, string contentType)
    {
        _contentType = contentType;
        Text = string.Join('\n', typeof(Asset).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Where(resource => Path.GetExtension(resource) == Path.GetExtension(name))
            .Order(StringComparer.Ordinal)
            .Select(Read));
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(Text));
        PolicySource = $"'sha256-{Convert.ToBase64String(hash)}'";
        Route = $"/assets/{name}";
        Address = $"{Route}?v={Convert.ToHexStringLower(hash, 0, 6)}";
    }

    public static Asset Styles { get; } = new("firerisk.css", "text/css");

    public static Asset Script { get; } = new("firerisk.js", "text/javascript");

    public static Asset Logo { get; } = new("logo.svg", "image/svg+xml");

    public string Text { get; }

    public string Route { get; }

    /// <summary>Changes with the content, so a browser may keep its copy for good.</summary>
    public string Address { get; }

    /// <summary>An address that holds the whole file, for a page that must stand alone.</summary>
    public string Inline => $"data:{_contentType};base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(Text))}";

    /// <summary>What a Content-Security-Policy must name to allow this text inline.</summary>
    public string PolicySource { get; }

    public Task ServeAsync(HttpContext context)
    {
        context.Response.Headers.CacheControl = "public, max-age=31536000, immutable";
        return Results.Text(Text, _contentType, Encoding.UTF8).ExecuteAsync(context);
    }

    // A browser hashes inline text after it has normalised the line ends.
    private static string Read(string resource)
    {
        using var reader = new StreamReader(typeof(Asset).Assembly.GetManifestResourceStream(resource)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
