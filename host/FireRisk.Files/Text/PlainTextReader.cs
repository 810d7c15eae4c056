using System.Text;

namespace FireRisk.Files.Text;

/// <summary>
/// Text with every line end as \n and without the marks that old programs add. Damage is reported with its line.
/// </summary>
internal sealed class PlainTextReader : TextReader
{
    /// <summary>What bytes decode to when they are invalid. Unlike U+FFFD it never stands in real text.</summary>
    public const char Undecodable = '\uFFFF';

    private const char ByteOrderMark = '\uFEFF';
    private const char CtrlZ = '\u001A';

    private readonly StreamReader _decoded;
    private readonly string _name;
    private readonly int _maxLineLength;
    private long _line = 1;
    private int _lineLength;
    private char _previous;
    private bool _ended;
    private string? _fault;

    public PlainTextReader(Stream stream, Encoding encoding, string name, int maxLineLength)
    {
        stream.Position = 0;
        _decoded = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: false, 1 << 14, leaveOpen: true);
        _name = name;
        _maxLineLength = maxLineLength;
    }

    public override int Read()
    {
        Span<char> one = stackalloc char[1];
        return Read(one) == 0 ? -1 : one[0];
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        // The sound text before a fault is handed over first, so that faults are met in the order of their lines.
        for (int count; _fault is null && (count = _decoded.Read(buffer)) > 0;)
        {
            if (Clean(buffer[..count]) is > 0 and int kept)
            {
                return kept;
            }
        }

        return _fault is null ? 0 : throw new InputException(_name, _line, _fault);
    }

    /// <summary>The rest of the text, a line at a time.</summary>
    public IEnumerable<string> Lines()
    {
        (char[] buffer, var line) = (new char[1 << 14], new StringBuilder());
        for (int count; (count = Read(buffer)) > 0;)
        {
            int start = 0;
            for (int end; (end = Array.IndexOf(buffer, '\n', start, count - start)) >= 0; start = end + 1)
            {
                yield return line.Append(buffer, start, end - start).ToString();
                line.Clear();
            }

            line.Append(buffer, start, count - start);
        }

        if (line.Length > 0)
        {
            yield return line.ToString();
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _decoded.Dispose();
        }

        base.Dispose(disposing);
    }

    private int Clean(Span<char> text)
    {
        int kept = 0;
        foreach (char c in text)
        {
            bool secondHalfOfLineEnd = c == '\n' && _previous == '\r';
            _previous = c;

            // Joining files leaves a byte-order mark or a Ctrl-Z between them.
            if (secondHalfOfLineEnd || c is ByteOrderMark or CtrlZ)
            {
                continue;
            }

            // A logger that loses power leaves zero bytes at the end. Anywhere else they stand where data was.
            _ended |= c == '\0';
            if (c is '\r' or '\n')
            {
                (_line, _lineLength) = (_ended ? _line : _line + 1, 0);
                text[kept++] = '\n';
            }
            else if (c != '\0')
            {
                if (_ended || c == Undecodable || ++_lineLength > _maxLineLength)
                {
                    _fault = Fault(c);
                    break;
                }

                text[kept++] = c;
            }
        }

        return kept;
    }

    private string Fault(char c) =>
        _ended ? "there is a zero byte here: the file is damaged, or is not text."
        : c == Undecodable ? $"a byte here is not valid {_decoded.CurrentEncoding.WebName}. " +
            "Correct the line, save the file as UTF-8 or, for a table, name its encoding with --encoding."
        : $"the line is longer than the limit of {_maxLineLength} characters.";
}
