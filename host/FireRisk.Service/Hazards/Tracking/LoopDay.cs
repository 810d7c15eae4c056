namespace FireRisk.Service.Hazards.Tracking;

/// <summary>An even sample of one UTC day's loop readings. Its size is bounded however often a meter reports.</summary>
internal sealed class LoopDay(long day)
{
    private const int MostSamples = 48;

    private readonly List<(float Ohm, float Excess)> _samples = [];
    private int _readings;
    private int _stride = 1;
    private long _firstMs;
    private long _lastMs;

    public long Day => day;

    public static long Of(long timeMs) => timeMs / TimeSpan.MillisecondsPerDay;

    public static LoopDay Load(BinaryReader saved)
    {
        var loaded = new LoopDay(saved.ReadInt64())
        {
            _readings = saved.ReadInt32(),
            _stride = saved.ReadInt32(),
            _firstMs = saved.ReadInt64(),
            _lastMs = saved.ReadInt64(),
        };
        for (int left = saved.ReadInt32(); left > 0; left--)
        {
            loaded._samples.Add((saved.ReadSingle(), saved.ReadSingle()));
        }

        return loaded;
    }

    public void Add(long timeMs, double ohm, double excessOhm)
    {
        (_firstMs, _lastMs) = (_readings == 0 ? timeMs : _firstMs, timeMs);
        if (_readings++ % _stride != 0)
        {
            return;
        }

        if (_samples.Count == MostSamples)
        {
            for (int i = 0; i < MostSamples / 2; i++)
            {
                _samples[i] = _samples[2 * i];
            }

            _samples.RemoveRange(MostSamples / 2, MostSamples / 2);
            _stride *= 2;
        }

        _samples.Add(((float)ohm, (float)excessOhm));
    }

    public LoopDayRow Row(long point, bool passive)
    {
        int count = _samples.Count;
        Span<float> ohms = stackalloc float[count];
        Span<float> excesses = stackalloc float[count];
        for (int i = 0; i < count; i++)
        {
            (ohms[i], excesses[i]) = _samples[i];
        }

        ohms.Sort();
        excesses.Sort();
        return new LoopDayRow(
            point, passive, day, (_firstMs + _lastMs) / 2, Median(ohms), ohms[count / 10], ohms[^(1 + (count / 10))],
            Median(excesses));
    }

    public void Save(BinaryWriter saved)
    {
        saved.Write(day);
        saved.Write(_readings);
        saved.Write(_stride);
        saved.Write(_firstMs);
        saved.Write(_lastMs);
        saved.Write(_samples.Count);
        foreach ((float ohm, float excess) in _samples)
        {
            saved.Write(ohm);
            saved.Write(excess);
        }
    }

    // To the micro-ohm, as measured.
    private static double Median(Span<float> sorted) =>
        Math.Round((sorted[(sorted.Length - 1) / 2] + (double)sorted[sorted.Length / 2]) / 2, 6);
}
