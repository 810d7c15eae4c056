using FireRisk.Meter.Numerics;

namespace FireRisk.Meter.Safety
{
    /// <summary>Something that time earns at a steady rate, up to a ceiling, and that can be overspent.</summary>
    internal sealed class Allowance
    {
        private readonly double _perMs;
        private readonly double _ceiling;
        private double _balance;
        private long _balanceAtMs;

        public Allowance(double perSecond, double ceiling, double balance, long nowMs)
        {
            _perMs = perSecond / 1000;
            _ceiling = ceiling;
            _balance = balance;
            _balanceAtMs = nowMs;
        }

        /// <summary>A full allowance covers anything.</summary>
        public bool Covers(double amount, long nowMs) => Balance(nowMs) >= Arithmetic.Min(amount, _ceiling);

        /// <param name="longestDebtMs">However much is spent, the allowance is full again after this long.</param>
        public void Spend(double amount, long nowMs, long longestDebtMs)
        {
            _balance = Arithmetic.Max(Balance(nowMs) - amount, _ceiling - (longestDebtMs * _perMs));
            _balanceAtMs = nowMs;
        }

        private double Balance(long nowMs) => Arithmetic.Min(_ceiling, _balance + ((nowMs - _balanceAtMs) * _perMs));
    }
}
