using System;

namespace FireRisk.Protocol.Json
{
    /// <summary>Checks a JSON object against RFC 8259, and notes where the names and values of its own members lie.</summary>
    internal sealed class JsonScanner
    {
        /// <summary>
        /// A member is four offsets: the start and end of its name, inside the quotes, then those of its value.
        /// </summary>
        public const int Stride = 4;

        private const int MaxDepth = 32;

        private readonly byte[] _json;
        private readonly int _start;
        private readonly int _end;
        private int _at;

        public JsonScanner(byte[] json, int offset, int count)
        {
            _json = json;
            _start = offset;
            _at = offset;
            _end = offset + count;
            if (count >= 3 && json[offset] == 0xEF && json[offset + 1] == 0xBB && json[offset + 2] == 0xBF)
            {
                _at += 3;
            }

            if (Peek() != '{')
            {
                Error = count == 0 ? "the message is empty" : "the message is not a JSON object";
            }
            else if (!Container(0) || Peek() >= 0)
            {
                Fail(_at);
            }
        }

        public int[] Members { get; private set; } = new int[12 * Stride];

        public int MembersEnd { get; private set; }

        public bool HasEscapes { get; private set; }

        public string Error { get; private set; }

        public static bool Spells(byte[] json, int at, int end, string ascii)
        {
            if (end - at != ascii.Length)
            {
                return false;
            }

            for (int i = 0; at < end; i++, at++)
            {
                if (json[at] != ascii[i])
                {
                    return false;
                }
            }

            return true;
        }

        private bool Container(int depth)
        {
            bool named = _json[_at++] == '{';
            int close = named ? '}' : ']';
            if (Take(close))
            {
                return true;
            }

            do
            {
                if (!(named ? Member(depth) : Value(depth)))
                {
                    return false;
                }
            }
            while (Take(','));
            return Take(close);
        }

        private bool Member(int depth)
        {
            if (Peek() != '"')
            {
                return false;
            }

            int name = _at + 1;
            bool named = Quoted();
            int nameEnd = _at - 1;
            if (!named || !Take(':') || Peek() < 0)
            {
                return false;
            }

            int value = _at;
            bool valued = Value(depth);
            int valueEnd = _at;

            // A value counts only once its delimiter is seen: a message cut after "seq":4 may have said 41.
            if (valued && depth == 0 && Peek() is ',' or '}')
            {
                Note(name, nameEnd, value, valueEnd);
            }

            return valued;
        }

        private bool Value(int depth)
        {
            int first = Peek();
            if (first == '"')
            {
                return Quoted();
            }

            if (first == '{' || first == '[')
            {
                if (depth + 1 < MaxDepth)
                {
                    return Container(depth + 1);
                }

                Error ??= "the message is nested more than 32 deep";
                return false;
            }

            int start = _at;
            while (_at < _end && _json[_at] > ' ' && _json[_at] != ',' && _json[_at] != '}' && _json[_at] != ']')
            {
                _at++;
            }

            // Scanning goes on past a word such as NaN, so that the reading can still be identified and rejected.
            if (!JsonNumber.TryRead(_json, start, _at, out _) && !Spells(_json, start, _at, "true")
                && !Spells(_json, start, _at, "false") && !Spells(_json, start, _at, "null"))
            {
                Fail(start);
            }

            return _at > start;
        }

        private bool Quoted()
        {
            for (_at++; SkipPlainText() < _end && _json[_at] >= ' '; _at++)
            {
                if (_json[_at] == '"')
                {
                    _at++;
                    return true;
                }

                if (_json[_at] == '\\')
                {
                    HasEscapes = true;
                    if (++_at == _end || (_json[_at] == 'u'
                        ? _at + 4 >= _end || JsonText.CodeUnit(_json, _at + 1) < 0
                        : _json[_at] == 0 || JsonText.Escapes.IndexOf((char)_json[_at]) < 0))
                    {
                        return false;
                    }
                }
            }

            return false;
        }

        // On locals, which cost the interpreter half of what fields do.
        private int SkipPlainText()
        {
            byte[] json = _json;
            int end = _end;
            int at = _at;
            while (at < end && json[at] is > (byte)'"' and not (byte)'\\')
            {
                at++;
            }

            return _at = at;
        }

        /// <summary>Skips white space. The next byte, or -1 at the end.</summary>
        private int Peek()
        {
            for (; _at < _end; _at++)
            {
                int next = _json[_at];
                if (next is not (' ' or '\n' or '\r' or '\t'))
                {
                    return next;
                }
            }

            return -1;
        }

        private bool Take(int expected)
        {
            if (Peek() != expected)
            {
                return false;
            }

            _at++;
            return true;
        }

        private void Note(int name, int nameEnd, int value, int valueEnd)
        {
            if (MembersEnd == Members.Length)
            {
                var larger = new int[2 * MembersEnd];
                Array.Copy(Members, larger, MembersEnd);
                Members = larger;
            }

            Members[MembersEnd++] = name;
            Members[MembersEnd++] = nameEnd;
            Members[MembersEnd++] = value;
            Members[MembersEnd++] = valueEnd;
        }

        private void Fail(int at) =>
            Error ??= at >= _end ? "the JSON is cut short" : "the JSON is malformed at byte " + (at - _start + 1).ToString();
    }
}
