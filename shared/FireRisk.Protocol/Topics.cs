namespace FireRisk.Protocol
{
    /// <summary>The MQTT topics, firerisk/v1/METER/CHANNEL.</summary>
    public static class Topics
    {
        public const string Root = "firerisk/v1/";
        public const string Reading = "reading";
        public const string Sample = "sample";
        public const string Ack = "ack";
        public const string Status = "status";
        public const string Command = "command";
        public const string Reply = "reply";

        public const int MaxMeterIdLength = 64;

        public static string Of(string meter, string channel) => Root + meter + "/" + channel;

        /// <summary>False for a topic outside the root, or with a meter id that cannot exist.</summary>
        public static bool TrySplit(string topic, out string meter, out string channel)
        {
            meter = null;
            channel = null;
            if (topic == null || topic.Length <= Root.Length)
            {
                return false;
            }

            for (int i = 0; i < Root.Length; i++)
            {
                if (topic[i] != Root[i])
                {
                    return false;
                }
            }

            int slash = topic.IndexOf('/', Root.Length);
            if (slash < 0 || slash == topic.Length - 1)
            {
                return false;
            }

            meter = topic.Substring(Root.Length, slash - Root.Length);
            channel = topic.Substring(slash + 1);
            return IsMeterId(meter);
        }

        /// <summary>ASCII letters, digits, '-' and '_': safe in a topic, a URL and a file name.</summary>
        public static bool IsMeterId(string id)
        {
            if (id == null || id.Length == 0 || id.Length > MaxMeterIdLength)
            {
                return false;
            }

            for (int i = 0; i < id.Length; i++)
            {
                if (id[i] is not (>= 'a' and <= 'z' or >= 'A' and <= 'Z' or >= '0' and <= '9' or '-' or '_'))
                {
                    return false;
                }
            }

            return true;
        }
    }
}
