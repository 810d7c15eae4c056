using FireRisk.Risk.Watching;
using static System.FormattableString;

namespace FireRisk.Risk.Sections.Fitting;

/// <summary>
/// Fits V_reference − V = Σ R·I for each channel. The reference is the meter upstream, or with none, a neighbour on the same
/// phase. Both see the same supply, so only the wiring between them is left.
/// </summary>
internal sealed class VoltageDifferences : Family
{
    // With more neighbours than this, those on one phase are added up in a few groups, so that a sample's cost stays bounded.
    private const int MostLoads = 12;
    private const int GroupsOnPhase = 4;

    private readonly Channel[] _references;
    private readonly Channel[] _feeders;
    private readonly int[] _loadOf;
    private readonly int[] _feederOf;
    private readonly double[] _limitOhms;
    private readonly int _firstRest;
    private readonly int _columns;
    private readonly double[] _amps;
    private readonly double[] _row;

    /// <param name="references">One for each channel.</param>
    public VoltageDifferences(WatchedPoint? upstream, Channel[] channels, Channel[] references)
        : base(upstream, channels)
    {
        _references = references;
        _feeders = [.. upstream?.Channels.Where(channel => channel.IsLive) ?? []];
        _feederOf = [.. references.Select(reference => Array.IndexOf(_feeders, reference))];
        _limitOhms = [.. channels.Select(channel => channel.Point.LimitOhm)];
        bool isGrouped = channels.Length > MostLoads;
        Loads = isGrouped ? Groups(channels) : [.. channels.Select(channel => new Load(channel.Key, channel.Phase, [channel]))];
        _loadOf = [.. channels.Select(channel => Array.FindIndex(Loads, load => load.Channels.Contains(channel)))];
        _firstRest = Loads.Length + (isGrouped ? 1 : 0);
        _columns = _firstRest + _feeders.Length;
        for (int index = 0; index < channels.Length; index++)
        {
            string?[] keys = [.. Loads.Select(load => load.Key), .. new string?[_columns - Loads.Length]];
            keys[isGrouped ? Loads.Length : index] = ChannelFit.OwnLoad;
            channels[index].Fit.Bind(references[index].Key, keys);
        }

        _amps = new double[channels[0].Fit.Regression.Width];
        _row = new double[_amps.Length];
    }

    public Channel ReferenceOf(Channel channel) => _references[Array.IndexOf(Channels, channel)];

    public override void AddFrame()
    {
        double unrest = GatherCurrents();
        for (int index = 0; index < Channels.Length; index++)
        {
            Timeline timeline = Channels[index].Timeline;
            if (timeline.Now.Exists && timeline.IsSteady
                && _references[index].Timeline.VoltsAt(timeline.Now.Seconds) is { } above)
            {
                AddRow(index, above.Volts, above.Variance + unrest);
            }
        }
    }

    // Neighbours in the description are usually neighbours on the riser. A lost meter must not move the others' groups.
    private static Load[] Groups(Channel[] channels)
    {
        int Part(WatchedPoint point)
        {
            List<WatchedPoint>? siblings = point.Parent?.Children;
            return siblings is null ? point.Order % GroupsOnPhase : siblings.IndexOf(point) * GroupsOnPhase / siblings.Count;
        }

        return
        [
            .. channels.GroupBy(channel => (channel.Phase, Part: Part(channel.Point))).OrderBy(group => group.Key)
                .Select(group => new Load(Invariant($"L{group.Key.Phase} part {group.Key.Part}"), group.Key.Phase, [.. group])),
        ];
    }

    // Returns the variance that switching loads add: each moves the supply at a moment that no meter knows.
    private double GatherCurrents()
    {
        Array.Clear(_amps);
        double swings = 0;
        for (int index = 0; index < Channels.Length; index++)
        {
            Timeline timeline = Channels[index].Timeline;
            _amps[_loadOf[index]] += timeline.Amps;
            swings += timeline.SwingAmps * timeline.SwingAmps;
            if (_feederOf[index] >= 0)
            {
                _amps[_firstRest + _feederOf[index]] += timeline.Amps;
            }
        }

        for (int index = 0; index < _feeders.Length; index++)
        {
            // The rest is the load that has no meter of its own. A small one is only the meters' difference in gain.
            Timeline feeder = _feeders[index].Timeline;
            double metered = _amps[_firstRest + index];
            double rest = feeder.Amps - metered;
            bool isReal = feeder.HasCurrent && Math.Abs(rest) > 0.3 + (0.04 * Math.Abs(metered));
            _amps[_firstRest + index] = isReal ? rest : 0;
            swings += feeder.SwingAmps * feeder.SwingAmps;
        }

        return 0.005 * swings;
    }

    private void AddRow(int index, double referenceVolts, double variance)
    {
        ChannelFit fit = Channels[index].Fit;
        ref readonly Moment now = ref Channels[index].Timeline.Now;
        _amps.AsSpan().CopyTo(_row);
        _row[_loadOf[index]] -= now.Amps;
        _row[fit.OwnColumn] = now.Amps;
        _row[_columns] = (referenceVolts * (1 - fit.Gain)) - now.Volts;
        double residual = fit.Add(now.Seconds, _row, variance);
        Regression regression = fit.Regression;
        fit.Excursions.Add(
            now.Seconds, now.Amps, residual, variance * regression.Scale, regression.KnownOhm(fit.OwnColumn), _limitOhms[index]);
    }
}
