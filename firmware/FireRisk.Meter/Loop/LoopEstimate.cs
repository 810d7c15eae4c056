namespace FireRisk.Meter.Loop
{
    /// <summary>A loop resistance with its 95 % interval, or the reason why there is none.</summary>
    public sealed class LoopEstimate
    {
        internal LoopEstimate(double ohm, double low, double high, int steps)
        {
            Ohm = ohm;
            Low = low;
            High = high;
            Steps = steps;
        }

        internal LoopEstimate(string reason, int steps)
        {
            Reason = reason;
            Steps = steps;
        }

        /// <summary>When false, only <see cref="Reason"/> and <see cref="Steps"/> mean anything.</summary>
        public bool IsKnown => Reason == null;

        public double Ohm { get; }

        public double Low { get; }

        public double High { get; }

        /// <summary>The load steps that the estimate rests on.</summary>
        public int Steps { get; }

        /// <summary>What is missing, as a sentence for a user; null when the resistance is known.</summary>
        public string Reason { get; }

        /// <summary>The reason is that the voltage rises with the load.</summary>
        internal bool IsReversed { get; set; }
    }
}
