using System.Xml.Linq;
using FireRisk.Service.Storage;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace FireRisk.Web.Access;

/// <summary>Keeps the keys of cookies and forms in the database, so they outlive a restart and all hosts share them.</summary>
internal sealed class CookieKeys(Database database) : IXmlRepository
{
    private volatile int _known;

    public IReadOnlyCollection<XElement> GetAllElements()
    {
        List<string> elements = database.Read(sql => sql.Query<string>("SELECT element FROM cookie_keys ORDER BY id"));
        _known = elements.Count;
        return elements.ConvertAll(XElement.Parse);
    }

    // Hosts that start together each make a key, and would not know each other's until they next read, a day later.
    // So only the first is stored. Data protection reads again after it has stored, and then takes that one.
    public void StoreElement(XElement element, string friendlyName) => database.Write(sql => sql.Execute(
        "INSERT INTO cookie_keys (element) SELECT @element WHERE (SELECT COUNT(*) FROM cookie_keys) = @known",
        new { element = element.ToString(SaveOptions.DisableFormatting), known = _known }));
}
