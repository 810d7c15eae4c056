using System.Collections;

namespace FireRisk.Meter.Probes
{
    /// <summary>Finds the probes on a bus and reads them in turn, one short exchange at each step.</summary>
    internal sealed class ProbeBus
    {
        public const int MostProbes = 8;

        private const int ReadEveryMs = 5_000;
        private const int SearchEveryMs = 300_000;

        // Noise can make a search find the same devices for ever.
        private const int MostFoundInOneSearch = 2 * MostProbes;

        private readonly IOneWire _bus;
        private readonly ArrayList _probes = new ArrayList();
        private Stage _stage;
        private int _index;
        private long _nextMs;
        private long _searchAtMs;

        public ProbeBus(IOneWire bus) => _bus = bus;

        private enum Stage
        {
            Search,
            Convert,
            Read,
        }

        public int Count => _probes.Count;

        /// <summary>The bus has been searched, and each probe on it asked once.</summary>
        public bool IsSurveyed { get; private set; }

        public bool HasTooMany { get; private set; }

        public Ds18B20 At(int index) => (Ds18B20)_probes[index];

        public Ds18B20 Find(string id)
        {
            for (int i = 0; i < _probes.Count; i++)
            {
                if (At(i).Id == id)
                {
                    return At(i);
                }
            }

            return null;
        }

        /// <summary>Searches again now. A probe that has gone is still missed, unless it is forgotten.</summary>
        public void Survey(bool forget)
        {
            if (forget)
            {
                _probes.Clear();
            }

            IsSurveyed = HasTooMany = false;
            Enter(Stage.Search, 0);
        }

        /// <summary>Whether there was anything to do.</summary>
        public bool Step(long nowMs)
        {
            if (nowMs < _nextMs)
            {
                return false;
            }

            if (_stage == Stage.Search)
            {
                SearchNext(nowMs);
            }
            else if (_stage == Stage.Convert)
            {
                Ds18B20.ConvertAll(_bus);
                Enter(Stage.Read, nowMs + Ds18B20.ConversionMs + 50);
            }
            else if (_index < _probes.Count)
            {
                At(_index++).Read(_bus);
            }
            else
            {
                IsSurveyed = true;
                Enter(nowMs >= _searchAtMs ? Stage.Search : Stage.Convert, nowMs + ReadEveryMs - Ds18B20.ConversionMs);
            }

            return true;
        }

        private void SearchNext(long nowMs)
        {
            byte[] rom = _index < MostFoundInOneSearch ? _bus.Search(_index == 0) : null;
            _index++;
            if (rom == null)
            {
                _searchAtMs = nowMs + SearchEveryMs;
                Enter(Stage.Convert, nowMs);
            }
            else if (Ds18B20.IsRomOfOne(rom) && Find(Ds18B20.IdOf(rom)) == null)
            {
                HasTooMany = _probes.Count == MostProbes;
                if (!HasTooMany)
                {
                    _probes.Add(new Ds18B20(rom));
                }
            }
        }

        private void Enter(Stage stage, long atMs)
        {
            _stage = stage;
            _index = 0;
            _nextMs = atMs;
        }
    }
}
