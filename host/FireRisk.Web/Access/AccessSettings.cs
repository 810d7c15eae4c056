using System.Net;
using FireRisk.Service.Hosting;

namespace FireRisk.Web.Access;

/// <summary>The section "access" of the settings.</summary>
internal sealed record AccessSettings
{
    /// <summary>The reverse proxies whose X-Forwarded-* headers are believed: addresses or networks, between commas.</summary>
    public string Proxies { get; init; } = "";

    public List<IPNetwork> ProxyNetworks() =>
        [.. (Proxies ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(Network)];

    private static IPNetwork Network(string text) =>
        IPNetwork.TryParse(text, out IPNetwork network) ? network
        : IPAddress.TryParse(text, out IPAddress? address) ? new IPNetwork(address, 8 * address.GetAddressBytes().Length)
        : throw new RefusalException($"The setting access:proxies must be like 127.0.0.1 or 10.0.0.0/8, not \"{text}\".");
}
