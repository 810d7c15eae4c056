using FireRisk.Meter.Board;
using FireRisk.Simulator.Boards;

namespace FireRisk.Meter.Tests.Safety;

/// <summary>
/// Stands between the firmware and the board, lets things happen in the middle of a step, and notes every breach of an
/// invariant. It judges the firmware's own pins, so the board's hardware interlocks cannot hide a mistake.
/// </summary>
internal sealed class WatchedBoard(SimulatedBoard board, Action beforeEachCall) : IBoard, ILoadDisconnect
{
    private const int ReactionMs = 20;
    private const int GracePerFailureMs = 130;

    private long _hazardSinceMs = -1;
    private long _loadSinceMs;
    private long _connectedSinceMs;
    private long _graceMs;
    private long _armedAtMs = -1;
    private bool _requested;
    private bool _failedUnderVoltage;
    private double _loadHeatMs;

    public List<string> Breaches { get; } = [];

    public int TimesEnergised { get; private set; }

    /// <summary>This many of the next calls throw.</summary>
    public int FailuresToCome { get; set; }

    /// <summary>The processor was reset in mid-step: what is left of that step reaches no pin.</summary>
    public bool IsCutOff { get; set; }

    public long UptimeMs => board.UptimeMs;

    public long UnixTimeMs => board.UnixTimeMs;

    private long NowMs => board.Clock.Microseconds / 1000;

    public void NoteRequest() => (_requested, _armedAtMs) = (true, -1);

    public void Reset()
    {
        board.Reset();
        (_requested, _armedAtMs, IsCutOff) = (false, -1, true);
    }

    public void Sleep(int milliseconds)
    {
        board.Sleep(milliseconds);
        Check();
    }

    public bool IsHigh(Input input)
    {
        Enter();
        return board.IsHigh(input);
    }

    public void Drive(Output output, bool high)
    {
        // Nothing new happens between the firmware's last look and a pin going high: that race is the hardware's to win.
        Enter(!high);
        if (high && !board.IsHigh(output))
        {
            Rising(output);
        }
        else if (!high && output == Output.TestLoad && board.IsHigh(output))
        {
            _loadHeatMs += Math.Min(NowMs - _loadSinceMs, FrontEnd.TestLoadPulseLimitMs);
            Require(_loadHeatMs <= (NowMs * FrontEnd.TestLoadMaxDuty) + FrontEnd.TestLoadPulseLimitMs, "duty exceeded");
        }

        Require(output != Output.Reference || high == board.IsHigh(output) || !board.IsHigh(Output.HighVoltage),
            "relay switched live");
        board.Drive(output, high);
    }

    public void ConnectLoad(bool connected)
    {
        Enter();
        Require(!connected || !board.IsHigh(Output.TestLoad), "relay closed on a fired triac");
        _connectedSinceMs = connected ? NowMs : _connectedSinceMs;
        board.ConnectLoad(connected);
    }

    public void SelectRange(int range)
    {
        Enter();
        board.SelectRange(range);
    }

    public int ReadAdc(AnalogInput input)
    {
        Enter();
        return board.ReadAdc(input);
    }

    public bool ReadCycle(MainsCycle cycle)
    {
        Enter();
        return board.ReadCycle(cycle);
    }

    private void Rising(Output output)
    {
        if (output == Output.HighVoltage)
        {
            TimesEnergised++;
            Require(_armedAtMs >= 0 && NowMs - _armedAtMs < 15_000, "high voltage without a request and a fresh ARM");
            Require(!board.CircuitIsLive && !board.StopIsPressed, "high voltage switched onto a live circuit or against STOP");
        }
        else if (output == Output.TestLoad)
        {
            _loadSinceMs = NowMs;
            _graceMs = 0;
        }
        else if (output == Output.SafeLamp)
        {
            Require(board.TerminalVolts < FrontEnd.SafeVolts, "shown safe while charged");
        }
    }

    private void Enter(bool eventful = true)
    {
        if (eventful)
        {
            beforeEachCall();
        }

        Check();
        if (IsCutOff)
        {
            throw new IOException("reset");
        }

        if (FailuresToCome > 0)
        {
            FailuresToCome--;
            _failedUnderVoltage = true;
            _graceMs += GracePerFailureMs;
            throw new IOException("a failed read or write");
        }
    }

    private void Check()
    {
        if (_requested && board.IsHigh(Input.ArmPressed))
        {
            _armedAtMs = NowMs;
        }

        bool highVoltage = board.IsHigh(Output.HighVoltage);
        _failedUnderVoltage &= highVoltage;
        bool hazard = highVoltage
            && (board.CircuitIsLive || board.StopIsPressed || _failedUnderVoltage || NowMs - _armedAtMs > 620_000);
        _hazardSinceMs = !hazard ? -1 : _hazardSinceMs < 0 ? NowMs : _hazardSinceMs;
        _graceMs = highVoltage || board.IsHigh(Output.TestLoad) || board.LoadIsConnected ? _graceMs : 0;
        Require(!hazard || NowMs - _hazardSinceMs <= ReactionMs + _graceMs, "high voltage stayed on");
        Require(!highVoltage || !board.IsHigh(Output.SafeLamp), "shown safe under high voltage");
        Require(!board.IsHigh(Output.TestLoad) || (!highVoltage && NowMs - _loadSinceMs <= 60 + _graceMs), "test load stayed on");
        Require(!board.LoadIsConnected || (!highVoltage && NowMs - _connectedSinceMs <= 200 + _graceMs), "relay stayed closed");
    }

    // Not an assertion: the firmware would catch it.
    private void Require(bool holds, string breach)
    {
        if (!holds && Breaches.Count < 5)
        {
            Breaches.Add($"{breach} at {NowMs} ms");
        }
    }
}
