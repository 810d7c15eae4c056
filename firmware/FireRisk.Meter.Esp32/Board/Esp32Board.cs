using System;
using System.Device.Adc;
using System.Device.Gpio;
using System.Threading;
using FireRisk.Meter.Board;
using FireRisk.Meter.Metering;
using FireRisk.Meter.Uplink.Dialling;

namespace FireRisk.Meter.Esp32.Board
{
    internal sealed class Esp32Board : IBoard, ILoadDisconnect
    {
        private readonly GpioPin _highVoltage;
        private readonly GpioPin _testLoad;
        private readonly GpioPin _watchdog;
        private readonly GpioPin _arm;
        private readonly GpioPin _stop;
        private readonly GpioPin _dead;
        private readonly AdcChannel _leakageCurrent;
        private readonly AdcChannel _testVoltage;
        private readonly AdcChannel _lowTestVoltage;
        private readonly AdcChannel _temperature;
        private readonly SpiBus _bus;
        private readonly Ade9153A _metering;
        private readonly WallClock _clock;
        private int _latched;

        public Esp32Board(WallClock clock)
        {
            _clock = clock;
            var gpio = new GpioController();
            _highVoltage = OpenLow(gpio, AnalyserPins.HighVoltageEnable);
            _testLoad = OpenLow(gpio, AnalyserPins.TestLoadEnable);
            _watchdog = OpenLow(gpio, AnalyserPins.WatchdogKick);
            _arm = gpio.OpenPin(AnalyserPins.ArmPressed, PinMode.InputPullDown);
            _stop = gpio.OpenPin(AnalyserPins.StopReleased, PinMode.InputPullDown);
            _dead = gpio.OpenPin(AnalyserPins.CircuitDead, PinMode.InputPullDown);

            var adc = new AdcController();
            _leakageCurrent = adc.OpenChannel(Pins.AdcChannelOf(AnalyserPins.LeakageCurrent));
            _testVoltage = adc.OpenChannel(Pins.AdcChannelOf(AnalyserPins.TestVoltage));
            _lowTestVoltage = adc.OpenChannel(Pins.AdcChannelOf(AnalyserPins.LowTestVoltage));
            _temperature = adc.OpenChannel(Pins.AdcChannelOf(AnalyserPins.Temperature));

            _bus = new SpiBus(gpio);
            _bus.WriteLatch(0);

            // A chip that is still starting would look like a failed one to the first self-test.
            _metering = new Ade9153A(_bus);
            var discarded = new MainsCycle();
            while (!_metering.TryRead(discarded) && _metering.Health == ChipHealth.Settling)
            {
                Thread.Sleep(100);
            }
        }

        public long UptimeMs => Esp32Clock.SinceResetMs;

        public long UnixTimeMs => _clock.UnixTimeMs;

        public void Sleep(int milliseconds) => Thread.Sleep(milliseconds);

        public bool IsHigh(Input input) => (bool)(input switch
        {
            Input.ArmPressed => _arm,
            Input.StopReleased => _stop,
            Input.CircuitDead => _dead,
            _ => throw new ArgumentOutOfRangeException(nameof(input)),
        }).Read();

        public int ReadAdc(AnalogInput input) => (input switch
        {
            AnalogInput.LeakageCurrent => _leakageCurrent,
            AnalogInput.TestVoltage => _testVoltage,
            AnalogInput.LowTestVoltage => _lowTestVoltage,
            AnalogInput.Temperature => _temperature,
            _ => throw new ArgumentOutOfRangeException(nameof(input)),
        }).ReadValue();

        public bool ReadCycle(MainsCycle cycle) => _metering.TryRead(cycle);

        public void SelectRange(int range) => WriteLatch(Latch.Range, range);

        public void ConnectLoad(bool connected) => WriteLatch(Latch.ConnectLoad, connected ? Latch.ConnectLoad : 0);

        public void Drive(Output output, bool high)
        {
            switch (output)
            {
                case Output.HighVoltage:
                    _highVoltage.Write(high);
                    break;
                case Output.TestLoad:
                    _testLoad.Write(high);
                    _metering.IsInAHurry = high;
                    break;
                case Output.Watchdog:
                    _watchdog.Write(high);
                    break;
                default:
                    int bit = LatchBitOf(output);
                    WriteLatch(bit, high ? bit : 0);
                    break;
            }
        }

        private void WriteLatch(int mask, int bits)
        {
            _latched = (_latched & ~mask) | (bits & mask);
            _bus.WriteLatch(_latched);
        }

        private static int LatchBitOf(Output output) => output switch
        {
            Output.Select500V => Latch.Select500V,
            Output.Reference => Latch.Reference,
            Output.ArmedLamp => Latch.ArmedLamp,
            Output.SafeLamp => Latch.SafeLamp,
            Output.WarningLamp => Latch.WarningLamp,
            Output.Buzzer => Latch.Buzzer,
            _ => throw new ArgumentOutOfRangeException(nameof(output)),
        };

        private static GpioPin OpenLow(GpioController gpio, int number)
        {
            GpioPin pin = gpio.OpenPin(number, PinMode.Output);
            pin.Write(PinValue.Low);
            return pin;
        }
    }
}
