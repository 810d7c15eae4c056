using FireRisk.Risk.Sections.Fitting;
using FireRisk.Risk.Watching;
using static System.FormattableString;

namespace FireRisk.Risk.Sections.Checking;

/// <summary>Says where the samples and the description disagree, and which meters are lost.</summary>
internal static class DescriptionMessages
{
    public static IEnumerable<WatchMessage> About(WatchedPoint point, IReadOnlyList<WatchedPoint> points) =>
        new[] { Lost(point), WrongTree(point, points) ?? Phase(point) }.OfType<WatchMessage>();

    /// <summary>Whether the point has been shown to be fed otherwise than described.</summary>
    public static bool IsMisplaced(WatchedPoint point) =>
        IsDenied(point) || (point.Tree.Carrier is { } carrier && point.Ancestors.All(above => above.Id != carrier));

    private static bool IsDenied(WatchedPoint point) =>
        point.Tree.DeniedBy is { } denier && denier == Families.UpstreamOf(point)?.Id;

    private static WatchMessage? Lost(WatchedPoint point)
    {
        if (point.IsLive)
        {
            return null;
        }

        long heardMs = point.Channels.Select(channel => channel.HeardMs).DefaultIfEmpty(Ms.Never).Max();
        string text = heardMs == Ms.Never
            ? $"{point.Name} has sent no samples."
            : $"{point.Name} has sent no samples since {Words.Day(Ms.Time(heardMs))}.";
        if (point.Children.Any(child => child.IsLive))
        {
            text += $" The sections beyond it now begin at {Families.UpstreamOf(point)?.Name ?? "the supply"}.";
        }

        return new WatchMessage(point.Id, MessageKind.LostMeter, text);
    }

    private static WatchMessage? WrongTree(WatchedPoint point, IReadOnlyList<WatchedPoint> points)
    {
        WatchedPoint? carrier = points.Except(point.Ancestors).FirstOrDefault(other => other.Id == point.Tree.Carrier);
        string? text = null;
        if (IsDenied(point))
        {
            string hint = carrier is null
                ? "Check the description, and the direction of both clamps"
                : $"They show at {carrier.Name}";
            text = $"{point.Name} is described as fed from {Families.UpstreamOf(point)!.Name}, but its loads do not show there. "
                + $"{hint}. Its section is not judged until that is put right.";
        }
        else if (carrier is not null)
        {
            text = $"The loads of {point.Name} show at {carrier.Name}, so it seems to be fed from there. "
                + "Its section is not judged until the description says so.";
        }

        return text is null ? null : new WatchMessage(point.Id, MessageKind.WrongTree, text);
    }

    private static WatchMessage? Phase(WatchedPoint point)
    {
        Channel[] found = [.. point.Channels.Where(channel => channel.IsLive && channel.PhaseFinder.Found > 0)];
        if (point.IsThreePhase)
        {
            string[] crossed =
            [
                .. found.Where(channel => channel.Phase != channel.Label)
                    .Select(channel => Invariant($"its L{channel.Label} is on L{channel.Phase}")),
            ];
            string text = $"The phases at {point.Name} are in another order than upstream: {Words.List(crossed)}.";
            return crossed.Length > 0 ? new WatchMessage(point.Id, MessageKind.WrongPhase, text) : null;
        }

        if (found is not [{ } only] || only.Phase == point.Description.Phase || point.Parent?.Channels.Length == 1)
        {
            return null;
        }

        if (point.Description.Phase is not { } described)
        {
            return new WatchMessage(
                point.Id, MessageKind.PhaseFound, Invariant($"{point.Name} is on L{only.Phase}, going by its voltage."));
        }

        return new WatchMessage(
            point.Id,
            MessageKind.WrongPhase,
            Invariant($"{point.Name} is described as on phase L{described}, but its voltage follows L{only.Phase}. ")
            + Invariant($"It is judged on L{only.Phase}; correct the description."));
    }
}
