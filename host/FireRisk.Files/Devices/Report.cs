using System.Runtime.CompilerServices;

namespace FireRisk.Files.Devices;

internal enum Measure
{
    Volts,
    Amps,

    /// <summary>Signed, or the import alone where there is <see cref="ExportWatts"/>.</summary>
    Watts,
    ExportWatts,
    PowerFactor,
    Celsius,
    AmbientCelsius,
    ResidualMilliAmps,
}

/// <summary>What a device said of one channel at one moment: a whole sample, or any part of one.</summary>
internal struct Report
{
    public const int Measures = 8;

    private Values _values;

    public Report(long timeMs, int phase = 0) => (TimeMs, Phase) = (timeMs, phase);

    public long TimeMs { get; set; }

    /// <summary>1 to 3, or 0 on a single phase.</summary>
    public int Phase { get; set; }

    /// <summary>A bit for each measure that it holds.</summary>
    public int Given { get; private set; }

    public double? this[Measure measure]
    {
        readonly get => Has(measure) ? _values[(int)measure] : null;
        set
        {
            _values[(int)measure] = value ?? 0;
            Given = value is null ? Given & ~Bit(measure) : Given | Bit(measure);
        }
    }

    public static int Bit(Measure measure) => 1 << (int)measure;

    public readonly bool Has(Measure measure) => (Given & Bit(measure)) != 0;

    /// <summary>Takes over each measure that <paramref name="newer"/> holds.</summary>
    public void Update(in Report newer)
    {
        for (int i = 0; i < Measures; i++)
        {
            if (newer.Has((Measure)i))
            {
                _values[i] = newer._values[i];
            }
        }

        Given |= newer.Given;
    }

    [InlineArray(Measures)]
    private struct Values
    {
        private double _first;
    }
}
