namespace FireRisk.Meter.Outbox
{
    /// <summary>
    /// One file of the outbox, named out1-FIRST-LAST-DROPPED. A new file takes the next number as both FIRST and LAST. Two
    /// that are merged keep their place by spanning both, and carry the count of all readings dropped until then.
    /// </summary>
    internal sealed class Segment
    {
        /// <summary>One erase block of littlefs.</summary>
        public const int MaxBytes = 4096;

        public const string Family = "out";
        private const string Format = Family + "1";

        public Segment(int first, int last, int dropped)
        {
            First = first;
            Last = last;
            Dropped = dropped;
        }

        // Made when needed: kept, the names of a full outbox would take 2 KB.
        public string Name => Format + "-" + First.ToString() + "-" + Last.ToString() + "-" + Dropped.ToString();

        public int First { get; }

        public int Last { get; }

        public int Dropped { get; }

        public int Bytes { get; set; }

        /// <summary>Readings that wait for an ack.</summary>
        public int Count { get; set; }

        /// <summary>Null for a name of any other form.</summary>
        public static Segment Named(string name)
        {
            string[] parts = name.Split('-');
            return parts.Length == 4 && parts[0] == Format && int.TryParse(parts[1], out int first)
                && int.TryParse(parts[2], out int last) && int.TryParse(parts[3], out int dropped)
                ? new Segment(first, last, dropped)
                : null;
        }

        public bool Follows(Segment other) => First > other.First || (First == other.First && Last > other.Last);
    }
}
