using System.Globalization;
using System.Text.Json.Nodes;
using FireRisk.Files.Sites.Outlines;
using FireRisk.Risk.Sites;
using FireRisk.Service.Editing;
using FireRisk.Service.Hosting;

namespace FireRisk.Web.Sites;

// The site's forms, as they were typed. None writes a default down, because that would then count as stated.

internal sealed class MeterPlace
{
    public string? Building { get; set; }

    public string? Board { get; set; }

    public string? Amps { get; set; }

    public BoardAddress Address() =>
        new(Typed.Text(Building, "building"), Typed.Text(Board, "board's name"), Typed.OptionalNumber(Amps, "rated current"));
}

internal sealed class BoardForm
{
    public const string ThreePhases = "3";

    /// <summary>Null for a new board.</summary>
    public long? Id { get; set; }

    public string? Name { get; set; }

    public string? Amps { get; set; }

    public long? FedBy { get; set; }

    /// <summary>Empty for a single phase, L1 to L3 for a known one, or <see cref="ThreePhases"/>.</summary>
    public string? Phases { get; set; }

    public bool Rcd { get; set; }

    public static string PhasesOf(Board? board) => board switch
    {
        { Phases: 3 } => ThreePhases,
        { Phase: { } phase } => $"L{phase}",
        _ => "",
    };

    public static void SetRcd(PlaceOutline place, bool fitted)
    {
        place.Set("rcd", fitted ? "true" : null);
        if (!fitted)
        {
            place.Set("rcd_ma", null);
            place.Set("rcd_type", null);
        }
    }

    public void ApplyTo(PlaceOutline board, Board? before)
    {
        board.Name = Name ?? board.Name;
        board.Set("rated_amps", Typed.OptionalNumber(Amps, "rated current")?.ToString(CultureInfo.InvariantCulture));
        if (Rcd != (before?.Rcd == true))
        {
            SetRcd(board, Rcd);
        }

        if ((Phases ?? "") != PhasesOf(before))
        {
            board.Set("phases", Phases == ThreePhases ? ThreePhases : null);
            board.Set("phase", Phases == ThreePhases ? null : Phases);
        }

        if (FedBy != board.FedBy?.Id)
        {
            (board.FedBy, board.Via) = (board.Parent!.ChildrenInUse.FirstOrDefault(other => other.Id == FedBy), null);
            if (FedBy is not null && board.FedBy is null)
            {
                throw new RefusalException("The board that should feed it is not in this building any more.");
            }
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
    public static CircuitForm Of(Circuit? circuit)
    {
        CableSection? cable = circuit?.Sections is [var only] ? only : null;
        return new CircuitForm
        {
            Breaker = circuit?.Breaker.Name,
            Metres = cable is { LengthAssumed: false } ? cable.Metres.ToString(CultureInfo.InvariantCulture) : null,
            Mm2 = cable?.Mm2.ToString(CultureInfo.InvariantCulture),
            Aluminium = cable?.Metal == Metal.Aluminium,
            Rcd = circuit?.Rcd == true,
        };
    }

    /// <summary>
    /// Writes only what was changed, so that a breaker or a cable that the text describes in detail is left alone.
    /// </summary>
    public void ApplyTo(PlaceOutline circuit, CircuitForm before)
    {
        circuit.Name = Name?.Trim() ?? circuit.Name;
        if (Typed.Text(Breaker, "breaker") is var breaker && breaker != before.Breaker)
        {
            circuit.Set("breaker", breaker);
        }

        if (Rcd != before.Rcd)
        {
            BoardForm.SetRcd(circuit, Rcd);
        }

        if ((Metres, Mm2, Aluminium) != (before.Metres, before.Mm2, before.Aluminium))
        {
            circuit.Set("cable", Cable(circuit.Keys["cable"]));
        }
    }

    private JsonObject Cable(JsonNode? described)
    {
        JsonNode? section = described is JsonArray { Count: 1 } list ? list[0] : described;
        var cable = section?.DeepClone() as JsonObject ?? [];
        if (Typed.OptionalNumber(Metres, "length") is { } metres)
        {
            cable["metres"] = metres.ToString(CultureInfo.InvariantCulture);
        }
        else
        {
            cable.Remove("metres");
        }

        cable["mm2"] = Typed.Number(Mm2, "cross-section").ToString(CultureInfo.InvariantCulture);
        cable["metal"] = Aluminium ? "aluminium" : "copper";
        return cable;
    }
}
