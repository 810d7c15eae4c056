using System.Buffers;
using System.Text;
using System.Text.Unicode;
using FireRisk.Files.Tables.Sources;

namespace FireRisk.Files.Logs.Tabular;

/// <summary>
/// Splits UTF-8 lines into cells without making strings. It stops at the first line that needs more care than that,
/// such as one with a delimiter inside quotation marks, and leaves the rest to the general reader of tables.
/// </summary>
internal sealed class PlainLines
{
    private const int BufferBytes = 1 << 16;
    private const int MostCells = 256;

    private static readonly SearchValues<byte> Special =
        SearchValues.Create([0, (byte)'\r', 0x1A, .. Enumerable.Range(0x80, 0x80).Select(value => (byte)value)]);

    private readonly Stream _bytes;
    private readonly byte _delimiter;
    private readonly byte[] _buffer = new byte[BufferBytes];
    private readonly (int Start, int Length)[] _cells = new (int, int)[MostCells];
    private int _next;
    private int _filled;
    private bool _isDrained;

    public PlainLines(Stream bytes, char delimiter)
    {
        (_bytes, _delimiter) = (bytes, (byte)delimiter);
        bytes.Position = 0;
    }

    /// <summary>The number of the last line that was taken.</summary>
    public long Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>Whether the whole file was taken.</summary>
    public bool IsAtEnd => _isDrained && _next >= _filled;

    public ReadOnlySpan<byte> this[int index] => index < Count ? _buffer.AsSpan(_cells[index].Start, _cells[index].Length) : [];

    /// <summary>Passes over the headings, whatever they hold, as long as lines are counted as the general reader does.</summary>
    public bool SkipTo(long line)
    {
        while (Line < line && NextLine(out int length) && Text(length).IndexOfAny((byte)'\r', (byte)0) < 0)
        {
            (_next, Line) = (_next + length + 1, Line + 1);
        }

        return Line == line;
    }

    public bool MoveNext()
    {
        if (!NextLine(out int length))
        {
            return false;
        }

        ReadOnlySpan<byte> text = Text(length);
        if ((text.ContainsAny(Special) && !IsOrdinaryUtf8(text)) || !Split(text))
        {
            return false;
        }

        (_next, Line) = (_next + length + 1, Line + 1);
        return true;
    }

    public GridRow ToGridRow() =>
        new(Line, [.. Enumerable.Range(0, Count).Select(index => new Cell(Encoding.UTF8.GetString(this[index]).Trim()))]);

    // 0xEF starts a byte-order mark, and 0xE2 the invisible marks that the general reader trims.
    private static bool IsOrdinaryUtf8(ReadOnlySpan<byte> text) =>
        text.IndexOfAny([(byte)0, (byte)'\r', (byte)0x1A, (byte)0xEF, (byte)0xE2]) < 0 && Utf8.IsValid(text);

    private ReadOnlySpan<byte> Text(int length)
    {
        bool endsWithReturn = length > 0 && _buffer[_next + length - 1] == '\r';
        return _buffer.AsSpan(_next, endsWithReturn ? length - 1 : length);
    }

    private bool NextLine(out int length)
    {
        while (_next < _filled || !_isDrained)
        {
            length = _buffer.AsSpan(_next, _filled - _next).IndexOf((byte)'\n');
            if (length >= 0)
            {
                return true;
            }

            length = _filled - _next;
            if (_isDrained || length == BufferBytes)
            {
                return _isDrained;
            }

            _buffer.AsSpan(_next, length).CopyTo(_buffer);
            int read = _bytes.Read(_buffer.AsSpan(length));
            (_next, _filled, _isDrained) = (0, length + read, read == 0);
        }

        length = 0;
        return false;
    }

    private bool Split(ReadOnlySpan<byte> text)
    {
        bool hasQuotes = text.Contains((byte)'"');
        int count = 0;
        for (int start = 0; start <= text.Length; count++)
        {
            int end = start;
            while (end < text.Length && text[end] != _delimiter)
            {
                end++;
            }

            (int first, int last) = (start, end);
            while (first < last && text[first] == ' ')
            {
                first++;
            }

            while (first < last && text[last - 1] == ' ')
            {
                last--;
            }

            if (hasQuotes && text[first..last] is [(byte)'"', .., (byte)'"'])
            {
                (first, last) = (first + 1, last - 1);
            }

            if (count == MostCells || (hasQuotes && text[first..last].Contains((byte)'"')))
            {
                return false;
            }

            _cells[count] = (_next + first, last - first);
            start = end + 1;
        }

        Count = count;
        return true;
    }
}
