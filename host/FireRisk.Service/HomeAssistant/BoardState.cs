using System.Text.Json;
using System.Text.Json.Nodes;
using FireRisk.Risk.Contacts;
using FireRisk.Service.Hazards;
using FireRisk.Service.Hazards.Insulation;
using FireRisk.Service.Portfolio;

namespace FireRisk.Service.HomeAssistant;

/// <summary>
/// A board's state, as the entities of <see cref="Discovery"/> read it. What is not known is null, never zero or "OFF".
/// </summary>
internal static class BoardState
{
    private const int Version = 1;

    /// <summary>Home Assistant's limit for a state.</summary>
    private const int MostLength = 255;

    public static string Topic(string meter) => $"firerisk/ha/{meter}/state";

    public static string NameOf(Condition condition) => JsonNamingPolicy.KebabCaseLower.ConvertName(condition.ToString());

    /// <param name="main">The meter's own circuit, which the figures are of.</param>
    public static byte[] Of(BoardSummary board, CircuitReport? main, PhaseFigures phases)
    {
        ContactStatus? contact =
            board.Condition is Condition.Stale or Condition.Silent or Condition.Faulty ? null : main?.Contact;
        ContactStatus? judged = contact?.State is ContactState.Healthy or ContactState.Alarm ? contact : null;
        InsulationResult? test = board.Condition == Condition.Faulty ? null : main?.Insulation;
        JsonObject state = JsonSerializer.SerializeToNode(new
        {
            version = Version,
            hazard = board.Condition switch { Condition.Healthy => "OFF", >= Condition.Advisory => "ON", _ => null },
            condition = NameOf(board.Condition),
            summary = board.Sentence.Length <= MostLength ? board.Sentence : board.Sentence[..(MostLength - 1)] + "…",
            inspect_by = board.InspectBy,
            open_alerts = board.OpenAlerts,
            heating = Rounded(judged?.Watts),
            heating_details = new { uncertainty = Rounded(judged?.WattsUncertainty), measured = judged?.LastReading },
            loop = Rounded(contact is null ? null : 1000 * main!.Ohm),
            loop_details = new { scatter = Rounded(1000 * judged?.NoiseOhm), measured = contact?.LastReading },
            insulation = Rounded(test?.State.Resistance.Megaohm),
            insulation_details = new
            {
                uncertainty = Rounded(test?.State.Resistance.Megaohm * main?.Limits.Insulation.Tolerance),
                lower_bound = test?.State.Resistance.IsLowerBound,
                verdict = test?.State.Verdict.ToString().ToLowerInvariant(),
                measured = test?.Time,
            },
        })!.AsObject();
        bool isCurrent = board.Condition is not (Condition.Stale or Condition.Silent or Condition.Faulty);
        foreach (PhaseFigure figure in phases.All)
        {
            state[figure.Key] = isCurrent ? Rounded(1000 * figure.Ohm) : null;
            state[$"{figure.Key}_details"] = new JsonObject
            {
                ["phase"] = figure.Phase > 0 ? $"L{figure.Phase}" : null,
                ["uncertainty"] = Rounded(1000 * figure.UncertaintyOhm),
            };
        }

        return JsonSerializer.SerializeToUtf8Bytes(state);
    }

    private static double? Rounded(double? value) => value is { } known && double.IsFinite(known) ? Math.Round(known, 2) : null;
}
