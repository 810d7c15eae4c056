using FireRisk.Protocol;
using FireRisk.Risk.Samples;
using FireRisk.Service.Estate;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Evidence.Samples;

/// <summary>Files what has been made of samples as readings, like any that a meter sends.</summary>
internal static class SampleReadings
{
    /// <summary>What stands for a start of the meter. A meter's own are never negative.</summary>
    public const long Boot = -1;

    /// <summary>Null for a resistance that no loop has.</summary>
    public static Reading? From(Reduced reduced, string channel, int phase)
    {
        var reading = new Reading { TimeMs = reduced.TimeMs, Circuit = channel, Phase = phase };
        if (reduced is ReducedLoad load)
        {
            (reading.Kind, reading.PeriodMs, reading.OverloadMs) = (ReadingKind.Load, load.PeriodMs, load.OverloadMs);
            reading.MeanMilliAmps = (long)Math.Round(load.MeanAmps * 1e3);
            reading.PeakMilliAmps = (long)Math.Round(load.PeakAmps * 1e3);
            reading.RatedMilliAmps = (long)Math.Round(load.RatedAmps * 1e3);
            return reading;
        }

        var loop = (ReducedLoop)reduced;
        (reading.Kind, reading.Passive, reading.Steps) = (ReadingKind.Loop, true, loop.Steps);
        reading.MicroOhm = (long)Math.Round(loop.Ohm * 1e6);
        reading.UncertaintyMicroOhm = (long)Math.Ceiling(loop.UncertaintyOhm * 1e6);
        return reading.MicroOhm is >= ReadingJson.LeastMicroOhm and <= ReadingJson.MostMicroOhm ? reading : null;
    }

    public static void File(Sql sql, PointFinder points, IEnumerable<(string Meter, Reading Reading)> made, DateTimeOffset now)
    {
        List<StoredReading> stored = [];
        HashSet<(long Point, string Meter)> sources = [];
        foreach (IGrouping<string, Reading> readings in made.GroupBy(one => one.Meter, one => one.Reading))
        {
            long count = readings.Count();
            (long boot, long lastSeq) = sql.First<(long, long)>(
                """
                INSERT INTO boots (meter, boot, most_seq) VALUES (@meter, @Boot, @count - 1)
                ON CONFLICT (meter, import_id, boot, twin) DO UPDATE SET most_seq = boots.most_seq + @count
                RETURNING id, most_seq
                """,
                new { meter = readings.Key, Boot, count });
            foreach (Reading reading in readings)
            {
                reading.Seq = lastSeq - --count;
                if (points.Find(readings.Key, reading) is { } point)
                {
                    stored.Add(new StoredReading(point, boot, TimeEstimated: false, reading));
                    sources.Add((point, readings.Key));
                }
            }
        }

        PointMeters.Note(sql, sources);
        ReadingTable.Append(sql, stored, now);
    }
}
