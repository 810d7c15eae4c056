using System;

namespace FireRisk.Protocol.Json
{
    /// <summary>Writes one flat JSON object. It is pure ASCII, because nanoFramework's mscorlib has no text encoder.</summary>
    public sealed class JsonWriter
    {
        private byte[] _bytes = new byte[128];
        private int _length;

        /// <summary>Leaves out <see cref="Reading.Absent"/>.</summary>
        public JsonWriter Number(string name, long value)
        {
            if (value != Reading.Absent)
            {
                Name(name);
                if (value < 0)
                {
                    Put('-');
                }

                Digits(value < 0 ? -value : value);
            }

            return this;
        }

        /// <summary>Writes 4200 as 4.200, by whole numbers alone. Leaves out <see cref="Reading.Absent"/>.</summary>
        public JsonWriter Thousandths(string name, long value)
        {
            if (value == Reading.Absent)
            {
                return this;
            }

            Name(name);
            if (value < 0)
            {
                Put('-');
                value = -value;
            }

            Digits(value / 1000);
            Put('.');
            for (int place = 100; place > 0; place /= 10)
            {
                Put('0' + (int)(value / place % 10));
            }

            return this;
        }

        public JsonWriter Flag(string name, bool value)
        {
            Name(name);
            string word = value ? "true" : "false";
            for (int i = 0; i < word.Length; i++)
            {
                Put(word[i]);
            }

            return this;
        }

        /// <summary>Leaves out null.</summary>
        public JsonWriter Text(string name, string value)
        {
            if (value != null)
            {
                Name(name);
                Quoted(value);
            }

            return this;
        }

        public byte[] ToBytes()
        {
            var json = new byte[_length == 0 ? 2 : _length + 1];
            Array.Copy(_bytes, json, _length);
            json[0] = (byte)'{';
            json[json.Length - 1] = (byte)'}';
            return json;
        }

        // The first comma holds the place of the opening brace.
        private void Name(string name)
        {
            Put(',');
            Quoted(name);
            Put(':');
        }

        private void Digits(long value)
        {
            if (value >= 10)
            {
                Digits(value / 10);
            }

            Put('0' + (int)(value % 10));
        }

        private void Quoted(string text)
        {
            char[] letters = text.ToCharArray();
            Put('"');
            for (int next = PutPlain(letters, 0); next < letters.Length; next = PutPlain(letters, next + 1))
            {
                PutEscaped(letters[next]);
            }

            Put('"');
        }

        // On locals, which cost the interpreter half of what fields do. Gives the place of the first letter that it left.
        private int PutPlain(char[] letters, int from)
        {
            int end = letters.Length;
            Reserve(end - from);
            byte[] bytes = _bytes;
            int shift = _length - from;
            for (; from < end; from++)
            {
                char letter = letters[from];
                if (letter is < ' ' or > '~' or '"' or '\\')
                {
                    break;
                }

                bytes[from + shift] = (byte)letter;
            }

            _length = from + shift;
            return from;
        }

        private void PutEscaped(char letter)
        {
            Put('\\');
            if (letter is '"' or '\\')
            {
                Put(letter);
                return;
            }

            Put('u');
            for (int shift = 12; shift >= 0; shift -= 4)
            {
                Put(Hex.Digit(letter >> shift));
            }
        }

        private void Put(int ascii)
        {
            if (_length == _bytes.Length)
            {
                Reserve(1);
            }

            _bytes[_length++] = (byte)ascii;
        }

        // It grows by a quarter: doubled, the settings with a certificate would take 8 KB.
        private void Reserve(int more)
        {
            int needed = _length + more;
            if (needed > _bytes.Length)
            {
                var larger = new byte[needed + (needed / 4) + 64];
                Array.Copy(_bytes, larger, _length);
                _bytes = larger;
            }
        }
    }
}
