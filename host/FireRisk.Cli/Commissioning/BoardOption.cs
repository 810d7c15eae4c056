using System.CommandLine;
using FireRisk.Meter.Monitoring;

namespace FireRisk.Cli.Commissioning;

/// <summary>Which board a command simulates.</summary>
internal static class BoardOption
{
    public static Option<string> Create() => new Option<string>("--board")
    {
        Description = "The board under the firmware.",
        DefaultValueFactory = _ => BoardModel.AnalyserName,
    }.AcceptOnlyFromAmong(BoardModel.AnalyserName, BoardModel.IpemName, BoardModel.CircuitSetupName);
}
