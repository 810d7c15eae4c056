using FireRisk.Service.Estate;

namespace FireRisk.Service.Hazards;

/// <summary>What the hazards have made of some boards of one building, from one snapshot.</summary>
/// <param name="Turn">The building's count of judgements then. It counts only if nobody has saved another since.</param>
internal sealed record Judgement(
    long Turn, long SiteStamp, IReadOnlyList<(Review Review, BoardCase Case)> Boards, BuildingCase Building)
{
    public IEnumerable<Case> Cases => Boards.Select(board => (Case)board.Case).Append(Building);
}
