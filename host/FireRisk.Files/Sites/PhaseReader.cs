using FireRisk.Files.Yaml;

namespace FireRisk.Files.Sites;

internal static class PhaseReader
{
    public static int Count(YamlValue? phases) => phases switch
    {
        null or { Scalar: "1" } => 1,
        { Scalar: "3" } => 3,
        _ => throw phases.Expected("1 or 3"),
    };

    /// <summary>Which of its feed's three phases a single-phase board takes.</summary>
    public static int? OfBoard(YamlFields board)
    {
        if (board["phase"] is not { } phase)
        {
            return null;
        }

        if (Count(board["phases"]) == 3)
        {
            throw phase.Refuse("'phase' is for a single-phase board, and this one has three phases.");
        }

        return phase.Text().ToUpperInvariant() switch
        {
            "L1" or "1" => 1,
            "L2" or "2" => 2,
            "L3" or "3" => 3,
            _ => throw phase.Expected("L1, L2 or L3"),
        };
    }
}
