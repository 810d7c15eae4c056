using FireRisk.Files.Yaml;
using FireRisk.Risk.ShortCircuits;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Sites;

internal static class CircuitReader
{
    private const int MaxCurvePoints = 200;

    /// <summary>Null for one that is known only from readings, of which an export gives just the id and the name.</summary>
    public static Circuit? Read(YamlValue value, BuildingReader building, UniqueNames circuits)
    {
        YamlFields fields = value.Fields(
            "id", "name", "room", "meter", "breaker", "rcd", "phases", "cable", "measured", "way", "ring", "rcd_ma", "rcd_type",
            "afdd");
        YamlValue name = fields.Required("name");
        if (Names.Same(name.Text(), Site.MainCircuit))
        {
            throw name.Refuse($"readings use '{Site.MainCircuit}' for the board itself; give this circuit another name.");
        }

        long id = building.IdOf(fields);
        if (id != 0 && value.Mapping!.Count == 2)
        {
            circuits.Define(name);
            return null;
        }

        var sections = new UniqueNames("section");
        IEnumerable<YamlValue> cable = fields["cable"] is { Mapping: not null } single ? [single] : fields.Items("cable");
        return new Circuit(circuits.Define(name), ReadBreaker(fields.Required("breaker")))
        {
            Id = id,
            Room = building.RoomOf(fields),
            Meter = building.MeterOf(fields),
            Rcd = AssetReader.Rcd(fields),
            RcdMilliAmps = AssetReader.RcdMilliAmps(fields),
            RcdType = AssetReader.RcdType(fields),
            Afdd = fields["afdd"]?.Flag() ?? false,
            Ring = fields["ring"]?.Flag(),
            Way = fields["way"]?.Text(),
            Phases = PhaseReader.Count(fields["phases"]),
            Sections = [.. cable.Select((section, index) => ReadSection(section, index, sections))],
            Measured = MeasuredReader.Read(fields["measured"]),
        };
    }

    public static double Amps(YamlValue value) => value.Number(0.5, 6300);

    private static Breaker ReadBreaker(YamlValue value)
    {
        if (value.Mapping is not null)
        {
            YamlFields fields = value.Fields("amps", "curve");
            return new Breaker(
                BreakerKind.OwnCurve,
                Amps(fields.Required("amps")),
                TimeCurrentCurve.Tripping(ReadCurve(fields.Required("curve"))));
        }

        (BreakerKind kind, string amps) = DeviceMarking.Breaker(value.Scalar ?? "")
            ?? throw value.Expected("a marking such as B10, C16, D32, K16, gG63, BS 88 32 or BS 3036 5, or {amps, curve}");
        return Breaker.Standard(kind, Amps(value with { Scalar = amps }));
    }

    private static CableSection ReadSection(YamlValue value, int index, UniqueNames sections)
    {
        YamlFields fields = value.Fields("name", "metres", "mm2", "earth_mm2", "metal", "burn_through", "insulation");
        double mm2 = CrossSection(fields.Required("mm2"));
        Metal metal = fields["metal"]?.Text().ToUpperInvariant() switch
        {
            null or "COPPER" or "CU" => Metal.Copper,
            "ALUMINIUM" or "ALUMINUM" or "AL" => Metal.Aluminium,
            _ => throw fields.Required("metal").Expected("copper or aluminium"),
        };
        string name = sections.Define(fields["name"] ?? value with { Scalar = $"section {index + 1}" });
        return new CableSection(name, fields["metres"]?.Number(0.01, 10_000) ?? CableSection.AssumedMetres, mm2, metal)
        {
            LengthAssumed = fields["metres"] is null,
            EarthMm2 = fields["earth_mm2"] is { } earth ? CrossSection(earth) : mm2,
            BurnThrough = fields["burn_through"] is { } curve ? TimeCurrentCurve.Burning(ReadCurve(curve)) : null,
            Insulation = MeasuredReader.Insulation(fields["insulation"]),
        };
    }

    private static double CrossSection(YamlValue value) => value.Number(0.1, 1000);

    private static List<(double Amps, double Seconds)> ReadCurve(YamlValue value)
    {
        List<(double Amps, double Seconds)> points = [];
        foreach (YamlValue row in value.Items())
        {
            (double Amps, double Seconds) point = row.Items().ToArray() is [var amps, var seconds]
                ? (amps.Number(0.1, 1e6), seconds.Number(1e-6, 1e6))
                : throw row.Expected("a list of [amps, seconds] pairs");
            if (points.Count > 0 && (point.Amps < points[^1].Amps || point.Seconds > points[^1].Seconds))
            {
                throw row.Refuse($"along '{value.Key}' the amps must rise and the seconds must fall.");
            }

            points.Add(point);
        }

        return points.Count is >= 2 and <= MaxCurvePoints
            ? points
            : throw value.Refuse($"'{value.Key}' needs 2 to {MaxCurvePoints} points.");
    }
}
