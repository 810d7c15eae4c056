using System.Runtime.InteropServices;
using FireRisk.Risk.Contacts.Tracking;

namespace FireRisk.Risk.Watching;

/// <summary>Copies fields of varying length to a snapshot or back.</summary>
internal static class Saving
{
    private const int MostItems = 1_000_000;

    public static void Text(this Snapshot snapshot, ref string text)
    {
        char[] letters = text.ToCharArray();
        snapshot.Array(ref letters);
        text = new string(letters);
    }

    public static void Array<T>(this Snapshot snapshot, ref T[] values)
        where T : unmanaged
    {
        System.Array.Resize(ref values, snapshot.Count(values.Length));
        snapshot.Fields(values);
    }

    public static void Values<T>(this Snapshot snapshot, List<T> values)
        where T : unmanaged
    {
        T[] copy = [.. values];
        snapshot.Array(ref copy);
        values.Clear();
        values.AddRange(copy);
    }

    public static void Texts(this Snapshot snapshot, List<string> texts)
    {
        CollectionsMarshal.SetCount(texts, snapshot.Count(texts.Count));
        foreach (ref string text in CollectionsMarshal.AsSpan(texts))
        {
            text ??= "";
            snapshot.Text(ref text);
        }
    }

    /// <param name="part">Finds the part that has a key, or makes it, and keeps it.</param>
    public static void Parts(this Snapshot snapshot, IEnumerable<string> keys, Action<string> part)
    {
        List<string> kept = [.. keys];
        snapshot.Texts(kept);
        kept.ForEach(part);
    }

    public static int Count(this Snapshot snapshot, int count)
    {
        snapshot.Field(ref count);
        if (count is < 0 or > MostItems)
        {
            throw new InvalidDataException("The building watch's saved state is damaged.");
        }

        return count;
    }
}
