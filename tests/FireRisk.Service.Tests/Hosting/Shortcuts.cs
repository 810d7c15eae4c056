using FireRisk.Service.Alerts;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Portfolio;
using FireRisk.Web;

namespace FireRisk.Service.Tests;

/// <summary>The host goes by ids; tests read better with names.</summary>
internal static class Shortcuts
{
    public static long Building(this TestHost host, string name) => host.Get<SiteStore>().BuildingNamed(name)!.Value;

    public static long[]? Buildings(this TestHost host, params string[] names) =>
        names is [] ? null : Array.ConvertAll(names, host.Building);

    public static long BoardOf(this TestHost host, string meter) => host.Running.BoardOf(meter);

    public static long BoardOf(this FireRiskHost host, string meter) => host.Get<PortfolioQueries>().Board(meter)!.Id;

    public static long Visit(
        this FireRiskHost host, string meter, DateTimeOffset time, VisitKind kind, string who = "duty electrician",
        string note = "")
    {
        long board = host.BoardOf(meter);
        var visit = new Visit { BoardId = board, PlaceId = board, Time = time, Kind = kind, Who = who, Note = note };
        return host.Get<VisitDesk>().Record(visit).Id;
    }
}
