namespace FireRisk.Protocol.Json
{
    /// <summary>Decodes the inside of a JSON string whose escapes the scanner has checked.</summary>
    internal static class JsonText
    {
        public const string Escapes = "\"\\/bfnrt";
        private const string Escaped = "\"\\/\b\f\n\r\t";

        /// <summary>Null unless the bytes are well-formed UTF-8 (RFC 3629) with no NUL and no lone surrogate.</summary>
        public static string Decode(byte[] json, int at, int end)
        {
            var text = new char[end - at];
            int length = 0;
            bool pairIsOpen = false;
            while (at < end)
            {
                int code = json[at++];
                if (code is > 0 and < 0x80 and not '\\' && !pairIsOpen)
                {
                    text[length++] = (char)code;
                    continue;
                }

                if (code == '\\')
                {
                    code = json[at++];
                    if (code == 'u')
                    {
                        code = CodeUnit(json, at);
                        at += 4;
                    }
                    else
                    {
                        code = Escaped[Escapes.IndexOf((char)code)];
                    }
                }
                else if (code >= 0x80)
                {
                    int tail = code >= 0xF0 ? 3 : code >= 0xE0 ? 2 : 1;
                    code = code is < 0xC2 or > 0xF4 || at + tail > end ? -1 : CodePoint(json, at, code, tail);
                    at += tail;
                }

                // nanoFramework's strings end at a NUL.
                if (code <= 0 || pairIsOpen != (code >> 10 == 0x37))
                {
                    return null;
                }

                pairIsOpen = code >> 10 == 0x36;
                if (code > 0xFFFF)
                {
                    text[length++] = (char)(0xD7C0 + (code >> 10));
                    code = 0xDC00 | (code & 0x3FF);
                }

                text[length++] = (char)code;
            }

            return pairIsOpen ? null : length == 0 ? string.Empty : new string(text, 0, length);
        }

        /// <summary>The value of four hexadecimal digits; negative if any is not one.</summary>
        public static int CodeUnit(byte[] json, int at) =>
            (Hex.Value(json[at]) << 12) | (Hex.Value(json[at + 1]) << 8) | (Hex.Value(json[at + 2]) << 4)
            | Hex.Value(json[at + 3]);

        private static int CodePoint(byte[] json, int at, int lead, int tail)
        {
            int code = lead & (0x3F >> tail);
            for (int i = 0; i < tail; i++)
            {
                if ((json[at + i] & 0xC0) != 0x80)
                {
                    return -1;
                }

                code = (code << 6) | (json[at + i] & 0x3F);
            }

            int least = tail == 3 ? 0x10000 : tail == 2 ? 0x800 : 0x80;
            return code < least || code > 0x10FFFF || code >> 11 == 0x1B ? -1 : code;
        }
    }
}
