using FireRisk.Service.Hosting;

namespace FireRisk.Service.Evidence.Samples;

/// <summary>The section "samples" of the settings.</summary>
internal sealed record SampleSettings
{
    /// <summary>Counted from their arrival. The readings that were made of them stay.</summary>
    public double KeepDays { get; init; } = 7;

    public TimeSpan KeptFor => TimeSpan.FromDays(KeepDays);

    public SampleSettings Checked() => KeepDays is >= 1 and <= 366
        ? this
        : throw new RefusalException("The setting samples:keepDays must be from 1 to 366.");
}
