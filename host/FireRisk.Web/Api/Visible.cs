using FireRisk.Service.Alerts;
using FireRisk.Service.Portfolio;

namespace FireRisk.Web.Api;

/// <summary>Finds what a route names. What is in somebody else's building is not found, like what does not exist.</summary>
internal static class Visible
{
    public static BoardSummary VisibleBoard(this HttpContext context, string meter) =>
        context.RequestServices.GetRequiredService<PortfolioQueries>().Board(meter) is { } board
        && context.Visitor().CanSee(board.BuildingId)
            ? board
            : throw NotFound("meter");

    public static ListedMeter VisibleMeter(this HttpContext context, string meter) =>
        context.RequestServices.GetRequiredService<MeterQueries>().Find(meter) is { } listed
        && context.Visitor().CanSee(listed.Board.BuildingId)
            ? listed
            : throw NotFound("meter");

    public static Alert VisibleAlert(this HttpContext context, long id) =>
        context.RequestServices.GetRequiredService<AlertQueries>().Find(id) is { } alert
        && context.Visitor().CanSee(alert.BuildingId)
            ? alert
            : throw NotFound("alert");

    public static BadHttpRequestException NotFound(string what) =>
        new($"There is no such {what} among the buildings that you can see.", StatusCodes.Status404NotFound);
}
