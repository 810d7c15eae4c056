using System;
using FireRisk.Meter.Calibrations;

namespace FireRisk.Meter.Storage
{
    /// <summary>The calibration in force and the two before it, kept in flash.</summary>
    public sealed class CalibrationStore
    {
        private const int Header = 20;

        private readonly AtomicFile _file;

        public CalibrationStore(IFlash flash)
        {
            _file = new AtomicFile(flash, "calibration", 1);
            Load();
        }

        /// <summary>Nominal when flash holds none that this firmware can use.</summary>
        public Calibration Current { get; private set; }

        public string Fault => _file.Fault;

        /// <summary>Little-endian: id, time, due; then for each channel a count, and that many pairs of doubles.</summary>
        public static byte[] Encode(Calibration calibration)
        {
            var buffer = new byte[Header + (Calibration.ChannelCount * (1 + (16 * Curve.MaxPoints)))];
            int at = Put(BitConverter.GetBytes(calibration.Id), buffer, 0);
            at = Put(BitConverter.GetBytes(calibration.TimeMs), buffer, at);
            at = Put(BitConverter.GetBytes(calibration.DueMs), buffer, at);
            for (int channel = 0; channel < Calibration.ChannelCount; channel++)
            {
                Curve curve = calibration.CurveOf((Channel)channel);
                buffer[at++] = (byte)curve.Count;
                for (int point = 0; point < curve.Count; point++)
                {
                    at = Put(BitConverter.GetBytes(curve.RawAt(point)), buffer, at);
                    at = Put(BitConverter.GetBytes(curve.ActualAt(point)), buffer, at);
                }
            }

            var bytes = new byte[at];
            Array.Copy(buffer, bytes, at);
            return bytes;
        }

        /// <summary>Throws <see cref="ArgumentException"/> unless the bytes are exactly one calibration.</summary>
        public static Calibration Decode(byte[] bytes) => Decode(bytes, Calibration.ChannelCount);

        public void Save(Calibration calibration)
        {
            _file.Save(Encode(calibration));
            Load();
        }

        public void RollBack()
        {
            _file.RollBack();
            Load();
        }

        /// <summary>Reads flash again.</summary>
        public void Load()
        {
            byte[] stored = _file.Load();
            try
            {
                // Firmware with fewer channels may have written it. The others keep their nominal values.
                Current = stored == null ? Calibration.Nominal() : Decode(stored, 0);
            }
            catch (ArgumentException)
            {
                Current = Calibration.Nominal();
                _file.Reject();
            }
        }

        private static Calibration Decode(byte[] bytes, int leastChannels)
        {
            var curves = new Curve[Calibration.ChannelCount];
            int at = Header;
            int channel = 0;
            for (; bytes != null && channel < curves.Length && at < bytes.Length
                && at + (16 * bytes[at]) < bytes.Length; channel++)
            {
                var raw = new double[bytes[at++]];
                var actual = new double[raw.Length];
                for (int point = 0; point < raw.Length; point++, at += 16)
                {
                    raw[point] = BitConverter.ToDouble(bytes, at);
                    actual[point] = BitConverter.ToDouble(bytes, at + 8);
                }

                curves[channel] = new Curve(raw, actual);
            }

            if (channel < leastChannels || at != bytes.Length)
            {
                throw new ArgumentException("the calibration is not whole");
            }

            return new Calibration(
                BitConverter.ToInt32(bytes, 0), BitConverter.ToInt64(bytes, 4), BitConverter.ToInt64(bytes, 12), curves);
        }

        private static int Put(byte[] value, byte[] buffer, int at)
        {
            Array.Copy(value, 0, buffer, at, value.Length);
            return at + value.Length;
        }
    }
}
