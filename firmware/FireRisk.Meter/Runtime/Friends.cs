using System.Runtime.CompilerServices;

// Here and not in a project file, because three projects compile these sources.
[assembly: InternalsVisibleTo("FireRisk.Meter.Esp32")]
[assembly: InternalsVisibleTo("FireRisk.SelfCheck")]
[assembly: InternalsVisibleTo("FireRisk.Simulator")]
[assembly: InternalsVisibleTo("FireRisk.Field")]
[assembly: InternalsVisibleTo("firerisk")]
[assembly: InternalsVisibleTo("FireRisk.Field.Tests")]
[assembly: InternalsVisibleTo("FireRisk.Cli.Tests")]
