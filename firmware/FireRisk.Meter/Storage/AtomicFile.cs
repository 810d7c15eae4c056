using System;
using FireRisk.Protocol;

namespace FireRisk.Meter.Storage
{
    /// <summary>
    /// A value that a power cut leaves old or new, never mixed. It rotates through three checksummed files, so that a torn
    /// write harms neither the value in force nor the one to roll back to.
    /// </summary>
    internal sealed class AtomicFile
    {
        private const int Slots = 3;

        // A slot is: format version, generation (4 bytes), content, checksum (4 bytes).
        private const int Header = 5;
        private const int Overhead = Header + 4;

        private readonly IFlash _flash;
        private readonly string _name;
        private readonly byte _version;
        private int _generation;

        public AtomicFile(IFlash flash, string name, byte version)
        {
            _flash = flash;
            _name = name;
            _version = version;
        }

        /// <summary>Why the last <see cref="Load"/> gave nothing although something is stored.</summary>
        public string Fault { get; private set; }

        /// <summary>The newest whole content, or null. No file, whatever it holds, can stop the meter from starting.</summary>
        /// <param name="leastBytes">Shorter content is a fault.</param>
        public byte[] Load(int leastBytes = 0)
        {
            Fault = null;
            byte[] newest = FindNewest();
            if (newest == null)
            {
                return null;
            }

            if (newest[0] > _version)
            {
                Fault = "the " + _name + " file was written by newer firmware";
                return null;
            }

            if (newest.Length - Overhead < leastBytes)
            {
                Reject();
                return null;
            }

            var content = new byte[newest.Length - Overhead];
            Array.Copy(newest, Header, content, 0, content.Length);
            return content;
        }

        /// <summary>Notes that the content is whole, yet makes no sense to this firmware.</summary>
        public void Reject() => Fault = "the " + _name + " file cannot be used";

        /// <summary>Throws unless the content reads back.</summary>
        public void Save(byte[] content)
        {
            FindNewest();
            int generation = _generation + 1;
            var file = new byte[content.Length + Overhead];
            file[0] = _version;
            Array.Copy(BitConverter.GetBytes(generation), 0, file, 1, 4);
            Array.Copy(content, 0, file, Header, content.Length);
            _flash.Write(NameOf(generation), Crc32.Seal(file));
            FindNewest();
            if (_generation != generation)
            {
                throw new InvalidOperationException("the " + _name + " file did not read back from flash");
            }

            Fault = null;
        }

        /// <summary>Discards the newest content, which puts the one before it in force.</summary>
        public void RollBack()
        {
            FindNewest();
            _flash.Delete(NameOf(_generation));
        }

        // A checksum is slow, so only the file that claims the highest generation is checked, and then the next.
        private byte[] FindNewest()
        {
            var claims = new int[Slots];
            for (int slot = 0; slot < Slots; slot++)
            {
                byte[] file = _flash.Read(NameOf(slot));
                claims[slot] = file != null && file.Length >= Overhead ? BitConverter.ToInt32(file, 1) : 0;
            }

            for (int slot = Highest(claims); claims[slot] > 0; slot = Highest(claims))
            {
                byte[] file = _flash.Read(NameOf(slot));
                if (file != null && Crc32.IsSealed(file, 0, file.Length))
                {
                    _generation = claims[slot];
                    return file;
                }

                claims[slot] = 0;
            }

            _generation = 0;
            return null;
        }

        private static int Highest(int[] claims)
        {
            int highest = 0;
            for (int slot = 1; slot < Slots; slot++)
            {
                if (claims[slot] > claims[highest])
                {
                    highest = slot;
                }
            }

            return highest;
        }

        private string NameOf(int generation) => _name + "." + (generation % Slots).ToString();
    }
}
