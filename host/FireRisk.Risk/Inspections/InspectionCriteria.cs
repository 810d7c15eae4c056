using FireRisk.Risk.ShortCircuits;
using FireRisk.Risk.Sites;

namespace FireRisk.Risk.Inspections;

/// <summary>What a circuit's results are judged against. A sheet's own statement of a device goes before the site's.</summary>
internal sealed record InspectionCriteria(SiteSettings Settings)
{
    // Cmin: the supply may be this far below its nominal voltage.
    private const double LeastVoltage = 0.95;
    private const double TouchVolts = 50;

    public Breaker? Breaker { get; init; }

    public double? RcdMilliAmps { get; init; }

    public string? RcdType { get; init; }

    public bool TtEarthing { get; init; }

    public static InspectionCriteria At(Place place)
    {
        Place? rcd = place.Upstream.Prepend(place).FirstOrDefault(each => each.Circuit?.Rcd ?? each.Board.Rcd);
        return new InspectionCriteria(place.Settings)
        {
            Breaker = place.Circuit?.Breaker,
            RcdMilliAmps = rcd?.Circuit is { } own ? own.RcdMilliAmps : rcd?.Board.RcdMilliAmps,
            RcdType = rcd?.Circuit is { } circuit ? circuit.RcdType : rcd?.Board.RcdType,
            TtEarthing = Assessments.WiringDefects.IsTt(place),
        };
    }

    /// <summary>Null where neither the sheet nor the site says what protects the circuit.</summary>
    public double? MaxZs(CircuitResults results, bool workingRcd)
    {
        if (results.MaxZs is { } stated)
        {
            return stated;
        }

        if (TtEarthing && workingRcd && (results.RcdMilliAmps ?? RcdMilliAmps) is { } milliAmps)
        {
            return TouchVolts / (milliAmps / 1000);
        }

        if ((results.Device ?? Breaker?.Kind) is not { } kind || (results.DeviceAmps ?? Breaker?.RatedAmps) is not { } amps)
        {
            return null;
        }

        return LeastVoltage * Settings.Volts / (TrippingMultiple(kind, amps) * amps);
    }

    public double MostRcdMs(CircuitResults results, bool atFiveTimes)
    {
        bool delayed = (results.RcdType ?? RcdType)?.EndsWith('S') == true;
        return (delayed, atFiveTimes) switch
        {
            (false, false) => 300,
            (false, true) => 40,
            (true, false) => 500,
            (true, true) => 150,
        };
    }

    // Ours: fuses differ, and none clears a fault in time at less than these multiples. So only a sure failure is called one.
    private static double? TrippingMultiple(BreakerKind kind, double amps) => kind switch
    {
        BreakerKind.OwnCurve => null,
        _ when Breaker.MagneticMultiple(kind) is { } magnetic => magnetic,
        _ => amps <= 32 ? 4.5 : 3,
    };
}
