namespace FireRisk.Protocol
{
    /// <summary>Hexadecimal, which is how bytes travel inside a JSON string.</summary>
    public static class Hex
    {
        private const string Alphabet = "0123456789abcdef";

        /// <summary>The digit of the lowest four bits.</summary>
        public static char Digit(int bits) => Alphabet[bits & 15];

        /// <summary>0 to 15, or -1 for a character that is no digit.</summary>
        public static int Value(int digit) =>
            digit is >= '0' and <= '9' ? digit - '0' : (digit | 0x20) is >= 'a' and <= 'f' ? (digit | 0x20) - 'a' + 10 : -1;

        public static string Encode(byte[] bytes)
        {
            char[] alphabet = Alphabet.ToCharArray();
            var digits = new char[2 * bytes.Length];
            for (int i = 0; i < bytes.Length; i++)
            {
                digits[2 * i] = alphabet[bytes[i] >> 4];
                digits[(2 * i) + 1] = alphabet[bytes[i] & 15];
            }

            return new string(digits);
        }

        /// <summary>Null unless the text is whole pairs of digits.</summary>
        public static byte[] Decode(string text)
        {
            if (text == null || text.Length % 2 != 0)
            {
                return null;
            }

            char[] digits = text.ToCharArray();
            var bytes = new byte[digits.Length / 2];
            for (int i = 0; i < bytes.Length; i++)
            {
                int value = (Value(digits[2 * i]) << 4) | Value(digits[(2 * i) + 1]);
                if (value < 0)
                {
                    return null;
                }

                bytes[i] = (byte)value;
            }

            return bytes;
        }
    }
}
