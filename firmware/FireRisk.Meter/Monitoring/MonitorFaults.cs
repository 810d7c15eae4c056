using FireRisk.Meter.Probes;

namespace FireRisk.Meter.Monitoring
{
    /// <summary>What is wrong with a monitor, in words for the installer, gravest first.</summary>
    internal static class MonitorFaults
    {
        // A shorter loss is the supply's, and the samples tell of it.
        private const int DeadForSeconds = 60;

        /// <summary>Null if nothing is.</summary>
        /// <param name="atOnce">A self-test does not wait to see whether the voltage comes back.</param>
        public static string OfInputs(Inputs inputs, bool atOnce)
        {
            string text = null;
            for (int i = 0; i < inputs.Chips.Length; i++)
            {
                if (inputs.Chips[i].IsFaulty)
                {
                    text = Join(text, "metering chip " + (i + 1).ToString() + " does not answer");
                }
            }

            foreach (PhaseWatch phase in inputs.Phases)
            {
                if (phase.DeadSeconds >= (atOnce ? 1 : DeadForSeconds))
                {
                    text = Join(text, "no voltage" + On(phase) + ": check the supply and its transformer");
                }

                if (phase.Loop.IsReversed)
                {
                    text = Join(text, "a clamp" + On(phase) + " is the wrong way round");
                }
            }

            foreach (ClampWatch clamp in inputs.Clamps)
            {
                if (clamp.Chip.IsReady && !clamp.HasInput)
                {
                    text = Join(text, "clamp 4 needs the board with an ATM90E36A");
                }
            }

            return text;
        }

        public static string OfProbes(ProbeBus bus, Temperatures temperatures)
        {
            if (temperatures.Missing != null)
            {
                return "temperature probe " + temperatures.Missing + " does not answer";
            }

            return bus.HasTooMany ? "more than 8 temperature probes" : null;
        }

        public static string Join(string first, string second)
        {
            if (first == null || second == null)
            {
                return first ?? second;
            }

            return first + "; " + second;
        }

        private static string On(PhaseWatch phase) => phase.Number == 0 ? "" : " on L" + phase.Number.ToString();
    }
}
