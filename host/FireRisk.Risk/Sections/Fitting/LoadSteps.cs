using FireRisk.Risk.Watching;

namespace FireRisk.Risk.Sections.Fitting;

/// <summary>
/// Fits −ΔV = Σ R·ΔI across the load steps of a meter that has nothing to be compared with. On three phases, a step on one
/// raises the other two by half the neutral's resistance, which tells line from neutral.
/// </summary>
internal sealed class LoadSteps : Family
{
    private const string Supply = "supply";
    private const double SmallestStepAmps = 1.5;
    private const double LongestSeconds = 200;

    private readonly double[] _row;

    public LoadSteps(Channel[] channels)
        : base(null, channels)
    {
        Loads = [.. channels.Select(channel => new Load(channel.Key, channel.Phase, [channel]))];
        foreach (Channel channel in channels)
        {
            channel.Fit.Bind(Supply, [.. channels.Select(load => load == channel ? ChannelFit.OwnLoad : load.Key)]);
        }

        _row = new double[channels[0].Fit.Regression.Width];
    }

    // The readings next to the step are left out, since a meter's volts and amps are not from one instant.
    public override void AddFrame()
    {
        bool hasStep = false;
        for (int index = 0; index < Channels.Length; index++)
        {
            Timeline line = Channels[index].Timeline;
            if (!line.Earlier.Exists || !line.Now.Exists || !line.Later.Exists || !line.Earlier.Matches(line.Before))
            {
                return;
            }

            _row[index] = line.Later.Amps - line.Earlier.Amps;
            hasStep |= Math.Min(Math.Abs(_row[index]), Math.Abs(line.Now.Amps - line.Before.Amps)) >= SmallestStepAmps;
        }

        if (!hasStep)
        {
            return;
        }

        foreach (Channel channel in Channels)
        {
            Timeline line = channel.Timeline;
            double seconds = line.Later.Seconds - line.Earlier.Seconds;
            _row[Channels.Length] = line.Earlier.Volts - line.Later.Volts;
            if (seconds <= LongestSeconds)
            {
                channel.Fit.Add(line.Now.Seconds, _row, 0.2 + (0.01 * seconds));
            }
        }
    }
}
