using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Words;

namespace FireRisk.Web.Requests;

/// <summary>How a request stands, for a person.</summary>
/// <param name="Detail">Null if the label says it all.</param>
internal sealed record RequestWords(MeterRequest Request, Tone Tone, string Label, string? Detail)
{
    public string Kind => Request.Command == MeterCommand.SelfTest ? "Self-test" : "Measurement";

    public static RequestWords Of(MeterRequest request, MeterRecord meter, DateTimeOffset now)
    {
        (Tone tone, string label, string? detail) = request.State switch
        {
            RequestState.Waiting when !meter.Online =>
                (Tone.Silent, "Waiting", "The meter is offline. It will be asked if it is back within a week."),
            RequestState.Waiting when request.Sent is null => (Tone.Learning, "Waiting", "About to be sent."),
            RequestState.Waiting => (Tone.Learning, "Waiting", "Sent, with no reply yet."),
            RequestState.Accepted when request.IsUnderWay(now) => (Tone.Learning, "Under way", "The meter has taken it on."),
            RequestState.Accepted => (Tone.Unknown, "No result", "The meter took it on, but sent no result in half an hour."),
            RequestState.Done when request.Command == MeterCommand.SelfTest => (Tone.Good, "Passed", request.Outcome),
            RequestState.Done => (Tone.Neutral, "Measured", $"Loop resistance {request.Outcome}."),
            RequestState.Failed => (Tone.Faulty, "Failed", request.Outcome),
            RequestState.Refused => (Tone.Unknown, "Refused", $"The meter says: {request.Outcome}."),
            RequestState.Cancelled => (Tone.Neutral, "Cancelled", null),
            RequestState.Unanswered => (Tone.Unknown, "No reply", "The meter is online, and does not answer requests."),
            _ => (Tone.Silent, "Lapsed", "The meter stayed offline for a week."),
        };
        return new RequestWords(request, tone, label, detail);
    }

    /// <summary>Those that need a look come first.</summary>
    public static List<RequestWords> Latest(MeterRequests requests, IReadOnlyList<MeterRecord> meters, DateTimeOffset now)
    {
        Dictionary<string, MeterRecord> byId = meters.ToDictionary(meter => meter.Id);
        return [.. requests.Latest(meters).Select(request => Of(request, byId[request.Meter], now)).OrderBy(words => words.Tone)];
    }

    public static string Asked(int count) => count == 0
        ? "That was already asked, and is under way."
        : $"{Figures.Count(count, "meter")} will be asked. The replies appear below.";

    public static string Cancelled(int count) =>
        count == 0 ? "No request was still waiting." : $"{Figures.Count(count, "request")} cancelled.";
}

/// <param name="Address">Of the page that takes the posts, with a query already begun.</param>
internal sealed record RequestButtons(string Address, bool AnyWaits);
