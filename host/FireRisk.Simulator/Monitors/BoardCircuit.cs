using FireRisk.Meter.Monitoring;

namespace FireRisk.Simulator.Monitors;

/// <summary>A ready-made board as its schematic draws it, with the transformer that its maker suggests.</summary>
/// <param name="Chips">Each chip's kind, by the GPIO of its select line.</param>
/// <param name="PinVoltsPerVolt">The transformer and the divider together.</param>
internal sealed record BoardCircuit(
    string Name, (int SelectPin, Atm90Kind Kind)[] Chips, int Voltages, int Clamps, double PinVoltsPerVolt, double BurdenOhm)
{
    /// <summary>100 kΩ over 1 kΩ, behind a bell transformer that gives 19.23 V from 246.2 V.</summary>
    public static BoardCircuit Ipem(Atm90Kind chip = Atm90Kind.E36) =>
        new(BoardModel.IpemName, [(5, chip)], 3, 4, 19.23 / 246.2 / 101, 2 * 2.4);

    /// <summary>20 kΩ over 1 kΩ and 20 kΩ in each leg, behind a 9 V adapter that gives 11 V when so lightly loaded.</summary>
    public static BoardCircuit CircuitSetup() =>
        new(BoardModel.CircuitSetupName, [(5, Atm90Kind.E32), (4, Atm90Kind.E32)], 1, 6, 11.0 / 230 / 22, 22);

    public static BoardCircuit Named(string name) => name switch
    {
        BoardModel.IpemName => Ipem(),
        BoardModel.CircuitSetupName => CircuitSetup(),
        _ => throw new ArgumentException($"There is no ready-made board called {name}."),
    };
}
