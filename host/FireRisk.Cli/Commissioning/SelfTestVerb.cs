using System.CommandLine;
using FireRisk.Field.Commissioning;
using FireRisk.Protocol;

namespace FireRisk.Cli.Commissioning;

internal sealed class SelfTestVerb() : PortVerb(
    "meter self-test", "Have a meter check its own parts. It needs mains.", "firerisk meter self-test --port COM3")
{
    public static string Describe(MeterStatus status) =>
        status.SelfTest switch
        {
            SelfTestState.Passed => "passed",
            SelfTestState.Failed => "FAILED",
            _ => "not run yet",
        } + (status.Fault is null ? "" : $": {status.Fault}");

    protected override async Task RunAsync(
        ConnectedMeter meter, MeterIdentity identity, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        terminal.Note("Testing. This can take 20 s.");
        MeterStatus status = await meter.SelfTestAsync(cancellation);
        terminal.Result(new { status.SelfTest, status.Fault }, () =>
        {
            terminal.Line($"Self-test {Describe(status)}.");
            terminal.Line(identity.Wiring is null
                ? "The high-voltage source is checked against its reference resistor at each insulation test."
                : "It covers the chips, the voltages and the probes. Check the clamps with `firerisk meter live`.");
        });
    }
}
