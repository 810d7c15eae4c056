using FireRisk.Protocol;
using FireRisk.Risk.Samples;
using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Evidence.Samples;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Ingest.Samples;

/// <summary>
/// Stores devices' samples, the readings that they complete and the state of those under way, inside one write.
/// So a crash loses only what had not been written, and any host can take the next samples.
/// </summary>
internal sealed class SampleBatch(Sql sql, Site site, long host, DateTimeOffset now)
{
    // Two hosts that hear one message stamp it this closely.
    private const long SameArrivalMs = 400;
    private const long LiveWithinMs = 120_000;

    private readonly PointFinder _points = new(sql);
    private readonly List<(string Meter, Reading Reading)> _readings = [];
    private readonly List<Reduced> _reduced = [];
    private readonly List<SampleRun> _runs = [];
    private readonly HashSet<SampleChannel> _changed = [];
    private readonly long _nowMs = now.ToUnixTimeMilliseconds();

    /// <returns>How many samples were new.</returns>
    public long Store(IReadOnlyList<DeviceNews> batch, MonitoringSettings settings)
    {
        List<DeviceRow> devices = DeviceRow.Read(sql, batch, now);
        string[] meters = [.. devices.Where(device => device.News.Samples.Count > 0).Select(device => device.News.Meter)];
        _points.Expecting(meters);
        ILookup<string, SampleChannel> stored = SampleChannel.Of(sql, meters).ToLookup(channel => channel.Meter);
        foreach (DeviceRow device in devices)
        {
            List<SampleChannel> channels = [.. stored[device.News.Meter]];
            foreach (IGrouping<int, Sample> channel in device.News.Samples.GroupBy(one => one.Channel, one => one.Sample))
            {
                Take(device, channels, new SampleRun(device.News.Meter, SampleTable.ChannelName(channel.Key), [.. channel]));
            }

            device.Judge(channels);
        }

        SampleTable.Append(sql, _runs, _nowMs);
        SampleNews.Announce(sql, [.. _runs.SelectMany(SpansAtPlaces)], now);
        HashSet<string> merging = [.. batch.Where(news => news.MergesBlocks).Select(news => news.Meter)];
        _runs.FindAll(run => merging.Contains(run.Meter))
            .ForEach(run => SampleTable.Merge(sql, run.Meter, run.Channel, run.Samples[0].TimeMs, _nowMs));
        Finish();
        List<string> changed = DeviceRow.SavePresence(sql, devices, settings, now);
        DeviceRow.Save(sql, devices, host, now);
        changed.AddRange(devices.Where(device => device.HasNewVerdict).Select(device => device.News.Meter));
        Reviews.Want(sql, Placements.BoardsOf(sql, changed), now);
        return _runs.Sum(run => run.Samples.Count);
    }

    /// <summary>Makes the last readings of channels that have fallen silent, as their next sample would have.</summary>
    public void Close(IEnumerable<SampleChannel> silent)
    {
        foreach (SampleChannel channel in silent)
        {
            channel.Reducer.RatedAmps = RatedAmps(channel.Meter, channel.Name, channel.Reducer.LatestMs ?? _nowMs);
            channel.Reducer.CloseHourBefore(_nowMs, _reduced);
            channel.IsOpen = false;
            Collect(channel);
            _changed.Add(channel);
        }

        Finish();
    }

    private static (long, int, long, long) Identity(Sample sample) =>
        (sample.TimeMs, sample.Phase, (long)Math.Round(sample.Volts * 100), (long)Math.Round((sample.Watts ?? 0) * 10));

    private void Take(DeviceRow device, List<SampleChannel> channels, SampleRun offered)
    {
        var phases = new SampleChannel?[4];
        foreach (SampleChannel channel in channels.Where(channel => channel.Name == offered.Channel))
        {
            phases[channel.Phase] = channel;
        }

        List<Sample> fresh = Unseen(device, offered, phases.Max(phase => phase?.Latest.TimeMs));
        if (fresh.Count == 0)
        {
            return;
        }

        _runs.Add(offered with { Samples = fresh });
        double ratedAmps = RatedAmps(offered.Meter, offered.Channel, fresh[^1].TimeMs);
        foreach (Sample sample in fresh)
        {
            if (phases[sample.Phase] is not { } channel)
            {
                channels.Add(channel = phases[sample.Phase] = new SampleChannel(offered.Meter, offered.Channel, sample.Phase));
            }

            // One from the future was stamped while the host's clock was ahead.
            if (sample.TimeMs >= channel.Latest.TimeMs || channel.Latest.TimeMs > _nowMs)
            {
                channel.Latest = sample;
            }

            (channel.ArrivedMs, channel.IsOpen, channel.Reducer.RatedAmps) = (_nowMs, !device.MakesItsOwnReadings, ratedAmps);
            if (!device.MakesItsOwnReadings)
            {
                channel.Reducer.Add(sample, _reduced);
                Collect(channel);
            }
        }

        _changed.UnionWith(phases.OfType<SampleChannel>());
    }

    // A device may send a backlog twice, and two hosts may hear the same device.
    private List<Sample> Unseen(DeviceRow device, SampleRun offered, long? latestMs)
    {
        List<Sample> samples = offered.Samples;
        if (samples.Skip(1).Where((sample, i) => sample.TimeMs < samples[i].TimeMs).Any())
        {
            samples = [.. samples.OrderBy(sample => sample.TimeMs)];
        }

        if (device.News.IsShared && device.Host != host)
        {
            samples = samples.FindAll(
                sample => !(sample.TimeMs <= latestMs + SameArrivalMs && _nowMs - sample.TimeMs < LiveWithinMs));
        }

        if (samples.Count == 0 || !(samples[0].TimeMs <= latestMs))
        {
            return samples;
        }

        long toMs = Math.Min(samples[^1].TimeMs, latestMs.Value) + 1;
        HashSet<(long, int, long, long)> seen =
            [.. SampleTable.Of(sql, offered.Meter, offered.Channel, samples[0].TimeMs, toMs).Select(Identity)];
        return samples.FindAll(sample => seen.Add(Identity(sample)));
    }

    // A run can span a move of its meter. A clamp on a circuit, which has no placement, is no point of a section.
    private IEnumerable<(long Place, long FirstMs, long LastMs)> SpansAtPlaces(SampleRun run)
    {
        (long firstMs, long lastMs) = (run.Samples[0].TimeMs, run.Samples[^1].TimeMs);
        return new[] { firstMs, lastMs }
            .Select(timeMs => _points.Locate(run.Meter, run.Channel, DateTimeOffset.FromUnixTimeMilliseconds(timeMs)))
            .Where(at => at.Circuit == Reading.MainCircuit).Distinct().Select(at => (at.Board, firstMs, lastMs));
    }

    private double RatedAmps(string meter, string channel, long timeMs)
    {
        long board = _points.Locate(meter, channel, DateTimeOffset.FromUnixTimeMilliseconds(timeMs)).Board;
        return site.Find(board)?.RatedAmps ?? site.Settings.RatedAmps;
    }

    private void Collect(SampleChannel channel)
    {
        foreach (Reduced reduced in _reduced)
        {
            if (SampleReadings.From(reduced, channel.Name, channel.Phase) is { } reading)
            {
                _readings.Add((channel.Meter, reading));
            }
        }

        _reduced.Clear();
    }

    private void Finish()
    {
        SampleChannel.Save(sql, [.. _changed]);
        SampleReadings.File(sql, _points, _readings, now);
    }
}
