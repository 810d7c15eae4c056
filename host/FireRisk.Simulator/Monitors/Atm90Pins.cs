namespace FireRisk.Simulator.Monitors;

/// <summary>What a metering chip's inputs carried, on average, over its last 16 cycles.</summary>
/// <param name="Volts">RMS volts at the three voltage inputs.</param>
/// <param name="Currents">RMS volts at the current inputs.</param>
/// <param name="PowerFactors">Of each current against the voltage of its own phase.</param>
internal sealed record Atm90Pins(double[] Volts, double[] Currents, double[] PowerFactors);
