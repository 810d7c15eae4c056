using System.Globalization;
using System.Text.Json.Nodes;
using FireRisk.Files.Sites.Outlines;
using FireRisk.Risk.ShortCircuits;
using FireRisk.Risk.Sites;
using FireRisk.Service.Editing;
using FireRisk.Service.Hosting;

namespace FireRisk.Web.Sites;

// The site's forms, as they were typed.
internal sealed class MeterPlace
{
    public string? Building { get; set; }

    public string? Board { get; set; }

    public string? Amps { get; set; }

    public BoardAddress Address() =>
        new(Typed.Text(Building, "building"), Typed.Text(Board, "board's name"), Typed.OptionalNumber(Amps, "rated current"));
}

internal sealed class LimitsForm
{
    public string? Watts { get; set; }

    public string? Megaohm { get; set; }

    public string? Days { get; set; }

    /// <summary>One that is left empty is inherited.</summary>
    public void ApplyTo(PlaceOutline place)
    {
        var settings = place.Keys["settings"] as JsonObject ?? [];
        Set("heating_limit_watts", Typed.OptionalNumber(Watts, "heating limit"));
        Set("insulation_limit_megaohm", Typed.OptionalNumber(Megaohm, "insulation limit"));
        Set("insulation_test_days", Typed.OptionalNumber(Days, "time between insulation tests"));
        place.Set("settings", settings.Count == 0 ? null : settings.DeepClone());

        void Set(string key, double? value)
        {
            settings.Remove(key);
            if (value is { } limit)
            {
                settings[key] = limit.ToString(CultureInfo.InvariantCulture);
            }
        }
    }
}

internal sealed class BoardForm
{
    public string? Name { get; set; }

    public string? Amps { get; set; }

    public bool Exists { get; set; }

    public string? FedBy { get; set; }

    public bool Rcd { get; set; }

    public void ApplyTo(PlaceOutline board)
    {
        board.Set("rated_amps", Typed.OptionalNumber(Amps, "rated current")?.ToString(CultureInfo.InvariantCulture));
        board.Set("rcd", Rcd ? "true" : null);
        PlaceOutline? feeder = FedBy is null
            ? null
            : board.Parent!.ChildNamed(FedBy) ?? throw new RefusalException("That board is gone.");
        if (feeder != board.FedBy)
        {
            (board.FedBy, board.Via) = (feeder, null);
        }
    }
}

internal sealed class CircuitForm
{
    public string? Name { get; set; }

    public string? Breaker { get; set; }

    public string? Metres { get; set; }

    public string? Mm2 { get; set; }

    public bool Aluminium { get; set; }

    public bool Rcd { get; set; }

    /// <summary>A cable of several sections does not fit the form, and is left out.</summary>
    public static CircuitForm Of(Circuit circuit)
    {
        CableSection? cable = circuit.Sections is [var only] ? only : null;
        return new CircuitForm
        {
            Breaker = circuit.Breaker.Name,
            Metres = cable?.Metres.ToString(CultureInfo.InvariantCulture),
            Mm2 = cable?.Mm2.ToString(CultureInfo.InvariantCulture),
            Aluminium = cable?.Metal == Metal.Aluminium,
            Rcd = circuit.Rcd,
        };
    }

    /// <summary>
    /// Writes only what was changed, so that a breaker or a cable that the text describes in detail is left alone.
    /// </summary>
    public void ApplyTo(PlaceOutline circuit, CircuitForm before)
    {
        if (Typed.Text(Breaker, "breaker") is var breaker && breaker != before.Breaker)
        {
            circuit.Set("breaker", breaker);
        }

        if (Rcd != before.Rcd)
        {
            circuit.Set("rcd", Rcd ? "true" : "false");
        }

        if ((Metres, Mm2, Aluminium) != (before.Metres, before.Mm2, before.Aluminium))
        {
            JsonNode? described = circuit.Keys["cable"] is JsonArray { Count: 1 } list ? list[0] : circuit.Keys["cable"];
            var cable = described?.DeepClone() as JsonObject ?? [];
            cable["metres"] = Typed.Number(Metres, "length").ToString(CultureInfo.InvariantCulture);
            cable["mm2"] = Typed.Number(Mm2, "cross-section").ToString(CultureInfo.InvariantCulture);
            cable["metal"] = Aluminium ? "aluminium" : "copper";
            circuit.Set("cable", cable);
        }
    }
}
