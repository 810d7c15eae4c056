using FireRisk.Risk.Samples;

namespace FireRisk.Service.Evidence.Samples;

/// <summary>Packs samples as differences from the one before on the same phase: about seven bytes each.</summary>
internal static class SampleBlock
{
    private const byte Version = 1;
    private const int PhaseBits = 3;
    private const int VoltageHeld = 1 << 2;
    private const int LoadHeld = 1 << 3;
    private const int FirstValueBit = 4;
    private const int Values = 6;
    private const double Largest = 1e9;

    // Volts, watts, amps, terminal and ambient °C, and residual mA.
    private static readonly double[] StepsToAUnit = [100, 10, 1000, 100, 100, 100];

    public static byte[] Pack(IEnumerable<Sample> samples)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        Span<long> before = stackalloc long[(PhaseBits + 1) * Values];
        before.Clear();
        long timeMs = 0;
        foreach (Sample sample in samples)
        {
            ReadOnlySpan<double?> values =
                [sample.Volts, sample.Watts, sample.Amps, sample.Celsius, sample.AmbientCelsius, sample.ResidualMilliAmps];
            int flags = sample.Phase | (sample.IsVoltageHeld ? VoltageHeld : 0) | (sample.IsLoadHeld ? LoadHeld : 0);
            for (int i = 0; i < Values; i++)
            {
                flags |= values[i] is null ? 0 : 1 << (FirstValueBit + i);
            }

            writer.Write7BitEncodedInt(flags);
            WriteChange(writer, ref timeMs, sample.TimeMs);
            for (int i = 0; i < Values; i++)
            {
                if (values[i] is { } value)
                {
                    long steps = (long)Math.Round(Math.Clamp(value, -Largest, Largest) * StepsToAUnit[i]);
                    WriteChange(writer, ref before[(sample.Phase * Values) + i], steps);
                }
            }
        }

        return bytes.ToArray();
    }

    /// <exception cref="InvalidDataException">It is from a newer version.</exception>
    public static List<Sample> Unpack(byte[] block)
    {
        using var reader = new BinaryReader(new MemoryStream(block));
        if (reader.ReadByte() > Version)
        {
            throw new InvalidDataException("These samples were stored by a newer FireRisk.");
        }

        Span<long> before = stackalloc long[(PhaseBits + 1) * Values];
        Span<double?> values = stackalloc double?[Values];
        before.Clear();
        (List<Sample> samples, long timeMs) = ([], 0);
        while (reader.BaseStream.Position < block.Length)
        {
            int flags = reader.Read7BitEncodedInt();
            int phase = flags & PhaseBits;
            ReadChange(reader, ref timeMs);
            for (int i = 0; i < Values; i++)
            {
                bool isGiven = (flags & (1 << (FirstValueBit + i))) != 0;
                values[i] = isGiven ? ReadChange(reader, ref before[(phase * Values) + i]) / StepsToAUnit[i] : null;
            }

            samples.Add(new Sample(timeMs, values[0] ?? 0)
            {
                Phase = phase,
                IsVoltageHeld = (flags & VoltageHeld) != 0,
                IsLoadHeld = (flags & LoadHeld) != 0,
                Watts = values[1],
                Amps = values[2],
                Celsius = values[3],
                AmbientCelsius = values[4],
                ResidualMilliAmps = values[5],
            });
        }

        return samples;
    }

    // Zigzag, so that a small fall is as short as a small rise.
    private static void WriteChange(BinaryWriter writer, ref long before, long now)
    {
        long change = now - before;
        writer.Write7BitEncodedInt64((change << 1) ^ (change >> 63));
        before = now;
    }

    private static long ReadChange(BinaryReader reader, ref long before)
    {
        long zigzag = reader.Read7BitEncodedInt64();
        return before += (zigzag >>> 1) ^ -(zigzag & 1);
    }
}
