using System.ComponentModel;
using FireRisk.Risk.Samples;

namespace FireRisk.Web.Api.Resources;

[Description("What a meter read at one moment.")]
internal sealed class ApiLiveSample(Sample sample)
{
    [Description("1 to 3, or null on a single phase.")]
    public int? Phase => sample.Phase > 0 ? sample.Phase : null;

    public DateTime Time => DateTime.UnixEpoch.AddMilliseconds(sample.TimeMs);

    public double Volts => sample.Volts;

    public double? Amps => sample.Amps;

    [Description("Real power. Export is negative.")]
    public double? Watts => sample.Watts;
}
