using FireRisk.Meter.Numerics;

namespace FireRisk.Meter.Safety
{
    /// <summary>Tells the weather from a hot joint: weather is slow, and a joint cools when its load is off.</summary>
    internal sealed class TerminalHeat
    {
        private const double WarmestAmbientCelsius = 35;
        private const double AmbientKelvinPerMs = 2.0 / 86_400_000;

        // PVC's limit; or a large rise, once it is more than a cold room being heated.
        private const double HotCelsius = 70;
        private const double HotRiseKelvin = 35;
        private const double LeastHotCelsius = 55;

        // Above this the probe's output is shorted to its supply.
        private const double HighestTrueCelsius = 200;
        private const int ReadingsToWarn = 3;

        private long _readAtMs;
        private int _hotReadings;

        /// <summary>It follows the probe down at once, and up by 2 K a day.</summary>
        public double AmbientCelsius { get; private set; } = WarmestAmbientCelsius;

        public bool IsHot => _hotReadings >= ReadingsToWarn;

        public void Add(long nowMs, LiveValues live)
        {
            double celsius = live.Celsius;
            if (live.HasCelsius)
            {
                double warmed = AmbientCelsius + ((nowMs - _readAtMs) * AmbientKelvinPerMs);
                AmbientCelsius = Arithmetic.Min(celsius, Arithmetic.Min(warmed, WarmestAmbientCelsius));
                _readAtMs = nowMs;
            }

            bool hot = celsius >= HotCelsius || (celsius >= LeastHotCelsius && celsius - AmbientCelsius >= HotRiseKelvin);
            _hotReadings = hot && celsius < HighestTrueCelsius ? _hotReadings + 1 : 0;
        }
    }
}
