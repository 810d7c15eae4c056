using System.Text;

namespace FireRisk.Risk.Sites;

/// <summary>Finds the name that a person probably meant. Numbers must agree: Flat 1 is never near Flat 7.</summary>
internal static class NearNames
{
    private const int LettersForOneSlip = 5;

    /// <summary>Alike for names that differ only in letter case, accents, spaces, punctuation or leading zeros.</summary>
    public static string Key(string name) => Words(name) is [_, ..] words ? string.Join(' ', words) : name;

    /// <summary>A known name that is one slip of the finger away, or null.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        List<string> words = Words(name);
        return known.FirstOrDefault(other => AreNear(words, Words(other)));
    }

    private static bool AreNear(List<string> one, List<string> other)
    {
        if (!one.Where(IsLabel).SequenceEqual(other.Where(IsLabel)))
        {
            return false;
        }

        (string a, string b) = (string.Concat(one), string.Concat(other));
        return a == b || (Math.Max(a.Length, b.Length) >= LettersForOneSlip && DifferByOneSlip(a, b));
    }

    // "Block A" and "Block B" differ as numbers do.
    private static bool IsLabel(string word) => word.Length == 1 || char.IsDigit(word[0]);

    private static bool DifferByOneSlip(ReadOnlySpan<char> one, ReadOnlySpan<char> other)
    {
        int alike = one.CommonPrefixLength(other);
        one = one[alike..];
        other = other[alike..];
        while (one.Length > 0 && other.Length > 0 && one[^1] == other[^1])
        {
            one = one[..^1];
            other = other[..^1];
        }

        bool swapped = one.Length == 2 && other.Length == 2 && one[0] == other[1] && one[1] == other[0];
        return swapped || (one.Length <= 1 && other.Length <= 1);
    }

    // Runs of letters and runs of digits, so that "DB 01" is "DB1", and "1.1" is not "11".
    private static List<string> Words(string name)
    {
        List<string> words = [];
        var word = new StringBuilder();
        string plain = string.Concat(name.Where(c => !char.IsSurrogate(c) && c < '\uFFFE')).Normalize(NormalizationForm.FormKD);
        foreach (char c in plain.Where(c => c is not ((>= '\u0300' and <= '\u036F') or '\'' or '’')).Append(' '))
        {
            bool belongs = char.IsLetterOrDigit(c) || c == '+';
            if (word.Length > 0 && (!belongs || char.IsDigit(c) != char.IsDigit(word[0])))
            {
                words.Add(word.ToString().TrimStart('0').PadLeft(1, '0'));
                word.Clear();
            }

            if (belongs)
            {
                word.Append(char.ToLowerInvariant(c));
            }
        }

        return words;
    }
}
