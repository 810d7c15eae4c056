using System.Runtime.CompilerServices;

// Here and not in a project file, because three projects compile these sources.
[assembly: InternalsVisibleTo("FireRisk.Meter.Esp32")]
[assembly: InternalsVisibleTo("FireRisk.SelfCheck")]
[assembly: InternalsVisibleTo("FireRisk.Simulator")]
