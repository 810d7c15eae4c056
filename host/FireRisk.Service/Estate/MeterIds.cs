using System.Text;
using FireRisk.Protocol;

namespace FireRisk.Service.Estate;

/// <summary>Makes a meter's id from the name of its place.</summary>
internal static class MeterIds
{
    private const int RoomForANumber = 6;

    /// <summary>As much of a name as an id can hold.</summary>
    public static string From(string name)
    {
        string plain = string.Concat(name.Normalize(NormalizationForm.FormD)
            .Where(letter => letter is not (>= '\u0300' and <= '\u036F'))
            .Select(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_' ? char.ToLowerInvariant(letter) : ' '));
        string id = string.Join('-', plain.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return id.Length == 0 ? "board" : id[..Math.Min(id.Length, Topics.MaxMeterIdLength - RoomForANumber)];
    }

    public static string Free(string name, IReadOnlySet<string> taken)
    {
        string id = From(name);
        return Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? id : $"{id}-{n}").First(free => !taken.Contains(free));
    }
}
