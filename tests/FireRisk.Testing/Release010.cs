using System.IO.Compression;
using System.Text.Json.Nodes;

namespace FireRisk.Testing;

/// <summary>
/// What the program of release 0.1.0 stored and said for a made-up estate that uses every feature. It never changes.
/// </summary>
/// <remarks>
/// <para>
/// firerisk.db is its backup, and postgresql.sql the tables that it makes there. answers.json has its API's answers by user and
/// route, export.csv its export, and logins.json the made-up passwords and the time. openapi.json, metrics.txt, flags.json and
/// fields.json give its routes, its metrics, its commands' flags and the fields of their JSON.
/// </para>
/// <para>
/// Alder House has anchors, comments, limits of its own, a board with no meter, a far-end meter, and circuits spelt in two ways.
/// Birkenhöfe has a joint in its supply, and Cedar Court an outage. Dover Street has repairs, overloads, a cooled joint,
/// and faulty and silent meters. Holly Way's joint was dismissed, Ivy Close's meter revoked, and Gorse Lane imported. Fir Lodge
/// was removed and "elm yard" renamed, after users were limited to them. Five notifications wait, for servers that were down.
/// </para>
/// </remarks>
public static class Release010
{
    private static readonly string Archive = Repository.PathOf("tests/reference/release-0.1.0.zip");

    public static string Text(string name)
    {
        using ZipArchive archive = ZipFile.OpenRead(Archive);
        using var reader = new StreamReader(archive.GetEntry(name)!.Open());
        return reader.ReadToEnd();
    }

    public static JsonObject Json(string name) => JsonNode.Parse(Text(name))!.AsObject();

    /// <summary>Give its mail server and its webhook addresses of the test's own before a host is started on it.</summary>
    public static void CopyDatabase(string path)
    {
        using ZipArchive archive = ZipFile.OpenRead(Archive);
        archive.GetEntry("firerisk.db")!.ExtractToFile(path);
    }
}
