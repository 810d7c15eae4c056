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
            Put('"');
            foreach (char c in text.ToCharArray())
            {
                if (c < ' ' || c > '~')
                {
                    Put('\\');
                    Put('u');
                    for (int shift = 12; shift >= 0; shift -= 4)
                    {
                        Put(Hex.Digit(c >> shift));
                    }

                    continue;
                }

                if (c == '"' || c == '\\')
                {
                    Put('\\');
                }

                Put(c);
            }

            Put('"');
        }

        private void Put(int ascii)
        {
            if (_length == _bytes.Length)
            {
                var larger = new byte[2 * _length];
                Array.Copy(_bytes, larger, _length);
                _bytes = larger;
            }

            _bytes[_length++] = (byte)ascii;
        }
    }
}
