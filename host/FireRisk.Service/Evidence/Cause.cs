using FireRisk.Service.Estate;

namespace FireRisk.Service.Evidence;

/// <summary>What makes two findings, or a finding and an alert or a decision, the same thing.</summary>
/// <param name="Kind">Such as "contact-growth".</param>
/// <param name="BoardId">0 for what belongs to a building and to none of its boards.</param>
/// <param name="Detail">Tells several at one place apart, such as by meter or by conductor.</param>
internal sealed record Cause(string Kind, long PlaceId, long BoardId, string Detail = "")
{
    public static Cause At(string kind, Point point) => new(kind, point.PlaceId, point.BoardId);

    public static Cause OnBoard(string kind, long board, string detail = "") => new(kind, board, board, detail);
}
