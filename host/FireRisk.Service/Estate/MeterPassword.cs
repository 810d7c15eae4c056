using System.Globalization;
using System.Security.Cryptography;

namespace FireRisk.Service.Estate;

/// <summary>
/// Makes and checks meters' passwords. The hash is Mosquitto's PBKDF2 format, so it can go straight into a password file.
/// Its few iterations are enough, because a password is 120 random bits and never a person's choice.
/// </summary>
internal static class MeterPassword
{
    private const int Iterations = 101;
    private const int SaltBytes = 12;
    private const int HashBytes = 64;

    // No look-alikes, and nothing that a shell or a URL treats specially.
    private const string Alphabet = "abcdefghijkmnpqrstuvwxyz23456789";

    public static string Generate() => RandomNumberGenerator.GetString(Alphabet, 24);

    public static string Hash(string password)
    {
        byte[] salt = RandomNumberGenerator.GetBytes(SaltBytes);
        return $"$7${Iterations}${Convert.ToBase64String(salt)}${Convert.ToBase64String(Derive(password, salt, Iterations))}";
    }

    public static bool Matches(string password, string hash) =>
        hash.Split('$') is ["", "7", string iterations, string salt, string expected]
        && CryptographicOperations.FixedTimeEquals(
            Derive(password, Convert.FromBase64String(salt), int.Parse(iterations, CultureInfo.InvariantCulture)),
            Convert.FromBase64String(expected));

    private static byte[] Derive(string password, byte[] salt, int iterations) =>
        Rfc2898DeriveBytes.Pbkdf2(password, salt, iterations, HashAlgorithmName.SHA512, HashBytes);
}
