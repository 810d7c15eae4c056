using System;
using FireRisk.Meter;
using FireRisk.Meter.Calibrations;
using FireRisk.Meter.Monitoring;
using FireRisk.Meter.Outbox;
using FireRisk.Meter.Storage;
using FireRisk.Protocol;
using FireRisk.Protocol.Json;

namespace FireRisk.SelfCheck
{
    /// <summary>
    /// Each board at its largest in memory: calibrated, with a certificate, and starting on a full outbox, which it thins while
    /// the host is out of reach and then sends.
    /// </summary>
    internal sealed class FullOutboxCheck
    {
        private const long OldBoot = 1;
        private const int OfflineSteps = 700;
        private const int MostSteps = 20_000;

        private readonly RamFlash _flash = new();
        private CountingHost _host;
        private int _stored;

        private delegate void Step();

        public static bool Run()
        {
            var check = new FullOutboxCheck();
            return check.Analyser()
                & check.Monitor(BoardModel.Ipem(), MonitorCheck.ThreePhases())
                & check.Monitor(BoardModel.CircuitSetup(), MonitorCheck.SixClamps());
        }

        private bool Analyser()
        {
            Prepare(BoardModel.AnalyserName);
            var meter = new MainLoop(new Bench(), _flash, _host, new PrintingLaptop(), OldBoot + 1);
            return ThinAndSend(BoardModel.AnalyserName, meter.Step, meter.Outbox);
        }

        private bool Monitor(BoardModel model, JsonWriter wiring)
        {
            Prepare(model.Name);
            var monitor = new MonitorLoop(new RamMonitorBoard(model), _flash, _host, new PrintingLaptop(), OldBoot + 1);
            monitor.Wiring.Save(monitor.Wiring.Current.With(new JsonFields(wiring.ToBytes())));
            return ThinAndSend(model.Name, monitor.Step, monitor.Station.Outbox);
        }

        private void Prepare(string board)
        {
            _flash.Erase();
            _host = new CountingHost(OldBoot);
            Commission();
            var outbox = new ReadingOutbox(_flash, OldBoot);
            for (_stored = 0; outbox.Dropped == 0 || !IsAboutToThin(outbox); _stored++)
            {
                if (!outbox.Add(OldReading(_stored)))
                {
                    throw new InvalidOperationException("the outbox did not store a reading: " + outbox.Fault);
                }
            }

            Console.WriteLine(board + " starts with " + outbox.Count.ToString() + " of " + _stored.ToString() + " readings");
        }

        private void Commission()
        {
            string certificate = new string('M', 2_000);
            new SettingsStore(_flash).Save(new MeterSettings { MeterId = "m", BrokerHost = "host", CaCertificate = certificate });
            var curves = new Curve[Calibration.ChannelCount];
            double[] points = { 1, 2, 3, 4 };
            for (int i = 0; i < curves.Length; i++)
            {
                curves[i] = new Curve(points, points);
            }

            new CalibrationStore(_flash).Save(new Calibration(3, 1_750_000_000_000, 1_780_000_000_000, curves));
        }

        private bool ThinAndSend(string board, Step step, ReadingOutbox outbox)
        {
            // As after a link that fell: the oldest file is in memory too.
            outbox.Peek(ReadingOutbox.Window - 1);
            int droppedBefore = outbox.Dropped;
            for (int i = 0; i < OfflineSteps; i++)
            {
                step();
            }

            bool thinned = outbox.Dropped > droppedBefore;
            _host.IsReachable = true;
            for (int i = 0; i < MostSteps && outbox.Count > 0; i++)
            {
                step();
            }

            // Thinning halves two files of about a hundred readings each, and has run twice.
            bool passed = thinned && outbox.Count == 0 && outbox.Fault == null && outbox.Dropped is > 180 and < 260
                && _host.Readings + outbox.Dropped == _stored;
            string counts = " sent " + _host.Readings.ToString() + ", dropped " + outbox.Dropped.ToString();
            return Program.Report(board + counts, passed);
        }

        private static bool IsAboutToThin(ReadingOutbox outbox) =>
            outbox.SegmentFrom(ReadingOutbox.MaxSegments).Bytes > Segment.MaxBytes * 3 / 4;

        private static Reading OldReading(int number) => new Reading
        {
            Kind = ReadingKind.Loop,
            UptimeMs = number * 3_600_000L,
            TimeMs = 1_750_000_000_000 + (number * 3_600_000L),
            Calibration = 220_000_000,
            MilliCelsius = 21_000,
            MicroOhm = 450_000 + (number * 7_919 % 1_000),
            UncertaintyMicroOhm = 900,
            Steps = 20,
        };
    }
}
