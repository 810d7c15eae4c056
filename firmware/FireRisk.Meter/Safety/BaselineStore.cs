using System;
using FireRisk.Meter.Storage;

namespace FireRisk.Meter.Safety
{
    /// <summary>Keeps the local warning and its baseline across resets. They change a few times in a meter's life.</summary>
    internal sealed class BaselineStore
    {
        private const int Bytes = 17;

        private readonly AtomicFile _file;
        private readonly LocalWarning _warning;
        private double _savedOhm;
        private bool _savedOn;

        public BaselineStore(IFlash flash, LocalWarning warning)
        {
            _file = new AtomicFile(flash, "baseline", 1);
            _warning = warning;
            byte[] stored = _file.Load(Bytes);
            if (stored != null)
            {
                warning.BaselineOhm = _savedOhm = BitConverter.ToDouble(stored, 0);
                warning.BaselineCelsius = BitConverter.ToDouble(stored, 8);
                _savedOn = stored[16] != 0;
            }

            if (_savedOn)
            {
                warning.Resume();
            }
        }

        public void SaveIfChanged()
        {
            if (_warning.BaselineOhm == _savedOhm && _warning.IsOn == _savedOn)
            {
                return;
            }

            // Noted first, so that a flash that fails is not written again at every step.
            _savedOhm = _warning.BaselineOhm;
            _savedOn = _warning.IsOn;
            var bytes = new byte[Bytes];
            Array.Copy(BitConverter.GetBytes(_warning.BaselineOhm), 0, bytes, 0, 8);
            Array.Copy(BitConverter.GetBytes(_warning.BaselineCelsius), 0, bytes, 8, 8);
            bytes[16] = (byte)(_savedOn ? 1 : 0);
            _file.Save(bytes);
        }
    }
}
