using System;
using FireRisk.Meter.Storage;

namespace FireRisk.Meter.Safety
{
    /// <summary>Keeps the local warning and its baseline across resets. They change a few times in a meter's life.</summary>
    internal sealed class BaselineStore
    {
        private const int Bytes = 17;
        private const int On = 1;
        private const int Overheated = 2;

        private readonly AtomicFile _file;
        private readonly LocalWarning _warning;
        private double _savedOhm;
        private int _savedState;

        public BaselineStore(IFlash flash, LocalWarning warning)
        {
            _file = new AtomicFile(flash, "baseline", 1);
            _warning = warning;
            byte[] stored = _file.Load(Bytes);
            if (stored != null)
            {
                warning.BaselineOhm = _savedOhm = BitConverter.ToDouble(stored, 0);
                warning.BaselineCelsius = BitConverter.ToDouble(stored, 8);
                _savedState = stored[16];
            }

            if (_savedState != 0)
            {
                warning.Resume((_savedState & Overheated) != 0);
            }
        }

        public void SaveIfChanged()
        {
            int state = (_warning.IsOn ? On : 0) | (_warning.HasOverheated ? Overheated : 0);
            if (_warning.BaselineOhm == _savedOhm && state == _savedState)
            {
                return;
            }

            // Noted first, so that a flash that fails is not written again at every step.
            _savedOhm = _warning.BaselineOhm;
            _savedState = state;
            var bytes = new byte[Bytes];
            Array.Copy(BitConverter.GetBytes(_warning.BaselineOhm), 0, bytes, 0, 8);
            Array.Copy(BitConverter.GetBytes(_warning.BaselineCelsius), 0, bytes, 8, 8);
            bytes[16] = (byte)state;
            _file.Save(bytes);
        }
    }
}
