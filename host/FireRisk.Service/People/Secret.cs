using System.Security.Cryptography;
using System.Text;

namespace FireRisk.Service.People;

/// <summary>The random part of a session, a link or a token. It has 160 bits, so a fast hash is enough to store it by.</summary>
internal static class Secret
{
    public static string Generate() => RandomNumberGenerator.GetString("abcdefghijkmnpqrstuvwxyz23456789", 32);

    public static string Hash(string? secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret ?? "")));
}
