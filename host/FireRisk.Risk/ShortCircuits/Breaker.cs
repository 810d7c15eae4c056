using System.Globalization;

namespace FireRisk.Risk.ShortCircuits;

internal enum BreakerKind
{
    B,
    C,
    D,
    Fuse,
    OwnCurve,
    K,
    Bs88,

    /// <summary>A rewirable fuse.</summary>
    Bs3036,
}

/// <summary>A circuit's overcurrent device, at the slow edge of its tolerance band.</summary>
internal sealed record Breaker(BreakerKind Kind, double RatedAmps, TimeCurrentCurve Curve)
{
    // Multiples of the rated current, and seconds: one generic curve along the slow gates of IEC 60269 for gG fuses.
    private static readonly (double Multiple, double Seconds)[] FuseCurve =
        [(1.6, 3600), (5.8, 5), (14.5, 0.1), (30, 0.01), (95, 0.001)];

    // Ours: one generic curve for fuse wire, which carries twice its rating for hours.
    private static readonly (double Multiple, double Seconds)[] RewirableCurve =
        [(2, 14_400), (3.6, 5), (8.7, 0.4), (20, 0.1), (63, 0.01)];

    /// <summary>As printed on the device, such as C16 or gG63.</summary>
    public string Name => string.Create(CultureInfo.InvariantCulture, $"{Kind switch
    {
        BreakerKind.Fuse => "gG",
        BreakerKind.Bs88 => "BS 88 ",
        BreakerKind.Bs3036 => "BS 3036 ",
        BreakerKind.OwnCurve => "In=",
        _ => Kind.ToString(),
    }}{RatedAmps}{(Kind is BreakerKind.Bs88 or BreakerKind.Bs3036 ? " A" : "")}");

    /// <summary>The multiple of its rating at which a breaker is sure to trip at once; null for a fuse.</summary>
    public static double? MagneticMultiple(BreakerKind kind) => kind switch
    {
        BreakerKind.B => 5,
        BreakerKind.C => 10,
        BreakerKind.K => 14,
        BreakerKind.D => 20,
        _ => null,
    };

    public static Breaker Standard(BreakerKind kind, double ratedAmps)
    {
        (double Multiple, double Seconds)[] curve = kind switch
        {
            _ when MagneticMultiple(kind) is { } magnetic => Miniature(ratedAmps, magnetic),
            BreakerKind.Fuse or BreakerKind.Bs88 => FuseCurve,
            BreakerKind.Bs3036 => RewirableCurve,
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "This kind has no standard curve."),
        };
        return new Breaker(
            kind, ratedAmps, TimeCurrentCurve.Tripping(curve.Select(point => (point.Multiple * ratedAmps, point.Seconds))));
    }

    // IEC 60898-1 guarantees 1 h at 1.45·In, 60 s at 2.55·In (120 s above 32 A) and 0.1 s at the magnetic multiple.
    // Ours: constant I²t from 2.55·In to that multiple, and the half cycle and current limiting of real breakers beyond it.
    private static (double Multiple, double Seconds)[] Miniature(double ratedAmps, double magnetic)
    {
        const double ThermalTest = 2.55;
        double seconds = ratedAmps <= 32 ? 60 : 120;
        return
        [
            (1.45, 3600), (ThermalTest, seconds), (magnetic, seconds * Math.Pow(ThermalTest / magnetic, 2)),
            (magnetic, 0.1), (1.5 * magnetic, 0.01), (100, 0.002), (400, 0.001),
        ];
    }
}
