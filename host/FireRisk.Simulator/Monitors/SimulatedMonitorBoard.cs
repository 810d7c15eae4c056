using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Probes;
using FireRisk.Simulator.Boards;
using FireRisk.Simulator.Physics;

namespace FireRisk.Simulator.Monitors;

/// <summary>What passes through a clamp, given what is on each phase at that time.</summary>
internal delegate MainsState Clamped(MainsState[] phases, double time);

/// <summary>A ready-made board on one or three phases: transformers, clamps and burdens in front of fake chips.</summary>
internal sealed class SimulatedMonitorBoard : IMonitorBoard
{
    private const double AverageSeconds = 0.32;
    private const int LooksPerAverage = 4;
    private const int FrameMicroseconds = 1_000;
    private const double NoiseVolts = 0.01;
    private const double NoiseAmps = 0.001;

    private readonly BoardCircuit _circuit;
    private readonly IMains[] _phases;
    private readonly Noise _noise;
    private readonly Dictionary<int, FakeAtm90> _chips = [];
    private long _average = long.MinValue;
    private Atm90Pins[] _pins = [];

    /// <param name="phases">On one phase, all the voltage inputs are linked. Each phase has a clamp of its own number.</param>
    /// <param name="seed">Chooses the errors of the transformers and clamps; at 0 they have none.</param>
    public SimulatedMonitorBoard(BoardCircuit circuit, SimulatedClock clock, IMains[] phases, int seed)
    {
        _circuit = circuit;
        _phases = phases;
        _noise = new Noise((ulong)seed);
        Clock = clock;
        Bus = new FakeOneWire(clock);
        Clamps = new Clamped?[circuit.Clamps];
        for (int i = 0; i < phases.Length; i++)
        {
            int phase = i;
            Clamps[i] = (states, _) => states[phase];
        }

        double spread = seed == 0 ? 0 : 1;
        VoltageGains = [.. Enumerable.Range(0, 3).Select(i => 1 + _noise.Fork(1).Within(i, 0.06 * spread))];
        ClampGains = [.. Enumerable.Range(0, circuit.Clamps).Select(i => 1 + _noise.Fork(2).Within(i, 0.04 * spread))];
        foreach ((int index, (int pin, Atm90Kind kind)) in circuit.Chips.Index())
        {
            _chips[pin] = new FakeAtm90(kind, () => clock.Time, () => PinsOf(index));
        }

        Model = BoardModel.Recognise(this, null) ?? throw new InvalidOperationException("The firmware found no chip.");
    }

    public SimulatedClock Clock { get; }

    public BoardModel Model { get; }

    /// <summary>Null for an empty socket.</summary>
    public Clamped?[] Clamps { get; }

    public double[] VoltageGains { get; }

    public double[] ClampGains { get; }

    public FakeOneWire Bus { get; }

    public IOneWire Probes => Bus;

    public bool HasClock { get; set; } = true;

    public Lamp Lamp { get; private set; } = Lamp.Blue;

    public long UptimeMs => Clock.Microseconds / 1000;

    public long UnixTimeMs => HasClock ? Clock.Now.ToUnixTimeMilliseconds() : 0;

    public FakeAtm90 Chip(int index) => _chips[_circuit.Chips[index].SelectPin];

    public void Sleep(int milliseconds) => Clock.Advance(1000L * milliseconds);

    public void Show(Lamp lamp) => Lamp = lamp;

    public void Exchange(int selectPin, byte[] send, byte[] receive)
    {
        Clock.Advance(FrameMicroseconds);
        if (_chips.TryGetValue(selectPin, out FakeAtm90? chip))
        {
            chip.Exchange(send, receive);
        }
        else
        {
            Array.Fill(receive, (byte)0xFF);
        }
    }

    private Atm90Pins PinsOf(int chip)
    {
        long average = (long)Math.Floor(Clock.Time / AverageSeconds);
        if (average != _average)
        {
            _average = average;
            _pins = Average((average - 1) * AverageSeconds);
        }

        return _pins[chip];
    }

    private Atm90Pins[] Average(double from)
    {
        double[] volts = new double[3], amps = new double[Clamps.Length], inPhaseAmps = new double[Clamps.Length];
        for (int look = 0; look < LooksPerAverage; look++)
        {
            double time = from + ((look + 0.5) * AverageSeconds / LooksPerAverage);
            MainsState[] states = Array.ConvertAll(_phases, phase => phase.At(time, 0));
            for (int i = 0; i < volts.Length; i++)
            {
                volts[i] += states[i % states.Length].Volts / LooksPerAverage;
            }

            for (int i = 0; i < Clamps.Length; i++)
            {
                MainsState through = Clamps[i]?.Invoke(states, time) ?? default;
                double inPhase = through.Volts > 0 ? through.Watts / through.Volts : 0;

                // A log may round its current to less than its power needs, or have none.
                amps[i] += Math.Max(through.Amps, Math.Abs(inPhase)) / LooksPerAverage;
                inPhaseAmps[i] += inPhase / LooksPerAverage;
            }
        }

        return AtThePins(volts, amps, inPhaseAmps);
    }

    private Atm90Pins[] AtThePins(double[] volts, double[] amps, double[] inPhaseAmps)
    {
        double[] voltagePins = new double[3], currentPins = new double[amps.Length], powerFactors = new double[amps.Length];
        for (int i = 0; i < voltagePins.Length; i++)
        {
            int input = i % _circuit.Voltages;
            double noisy = Math.Abs(volts[input] + (NoiseVolts * _noise.Normal((16 * _average) + i)));
            voltagePins[i] = noisy * VoltageGains[input] * _circuit.PinVoltsPerVolt;
        }

        for (int i = 0; i < amps.Length; i++)
        {
            double noisy = Math.Abs(amps[i] + (NoiseAmps * _noise.Normal((16 * _average) + 3 + i)));
            currentPins[i] = noisy * ClampGains[i] * _circuit.BurdenOhm / 2000;
            powerFactors[i] = amps[i] > 0 ? inPhaseAmps[i] / amps[i] : 0;
        }

        int each = amps.Length / _chips.Count;
        IEnumerable<(double[] Pins, double[] Factors)> chips = currentPins.Chunk(each).Zip(powerFactors.Chunk(each));
        return [.. chips.Select(chip => new Atm90Pins(voltagePins, chip.Pins, chip.Factors))];
    }
}
