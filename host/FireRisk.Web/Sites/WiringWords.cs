using FireRisk.Risk.Sites;
using FireRisk.Service.Words;

namespace FireRisk.Web.Sites;

internal static class WiringWords
{
    /// <summary>"16 A, fed by Intake, with RCD".</summary>
    /// <param name="commissionedAmps">The rating that its meter was given, which holds unless the board states one.</param>
    public static string Incomer(this Board board, double? commissionedAmps)
    {
        string rating = (board.StatesRating, commissionedAmps) switch
        {
            (true, _) => $"{Figures.Plain(board.RatedAmps)}\u00a0A",
            (_, { } amps) => $"{Figures.Plain(amps)}\u00a0A as its meter was given",
            _ => $"{Figures.Plain(board.RatedAmps)}\u00a0A assumed",
        };
        return $"{rating}, fed by {board.FedBy?.Board ?? "the supply"}, {(board.Rcd ? "with RCD" : "no RCD")}";
    }

    /// <summary>"B16 with RCD, 30 m of 2.5 mm² copper".</summary>
    public static string Specification(this Circuit circuit) => string.Join(", ", circuit.Sections
        .Select(cable => (cable.LengthAssumed ? "" : $"{Figures.Plain(cable.Metres)}\u00a0m of ")
            + $"{Figures.Plain(cable.Mm2)}\u00a0mm² "
            + cable.Metal.ToString().ToLowerInvariant())
        .Prepend(circuit.Breaker.Name + (circuit.Rcd ? " with RCD" : "")));
}
