using System.ComponentModel;
using System.Globalization;
using FireRisk.Service.Alerts;
using FireRisk.Service.Hosting;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Api;

/// <summary>A request for one page of a list. The answer names the next page in a Link header (RFC 8288).</summary>
internal sealed class ListRequest
{
    private const int UsualLimit = 500;
    private const int HighestLimit = 5000;

    public required HttpContext Context { get; init; }

    [FromQuery(Name = "limit")]
    [Description("The most items on a page, from 1 to 5000. Default: 500.")]
    public int? Limit { get; init; }

    [FromQuery(Name = "cursor")]
    [Description("Where the page starts. Follow the Link header rather than make one.")]
    public string? Cursor { get; init; }

    /// <summary>How many items to fetch: one more than a page, which shows whether another follows.</summary>
    public int Take() => Limit is < 1 or > HighestLimit
        ? throw new RefusalException($"The limit must be from 1 to {HighestLimit}.")
        : (Limit ?? UsualLimit) + 1;

    /// <summary>The cursor as so many numbers with dots between them, which are zeros on the first page.</summary>
    public long[] Numbers(int count) => Cursor is null ? new long[count]
        : Cursor.Split('.') is var parts && parts.Length == count ? Array.ConvertAll(parts, Number)
        : throw WrongCursor();

    /// <summary>The visitor's buildings, narrowed to the one that was asked for. Null means all.</summary>
    public long[]? Buildings(string? asked)
    {
        if (asked is null)
        {
            return Context.Visitor().Buildings?.ToArray();
        }

        return Context.VisibleBuilding(asked) is { } building ? [building] : [];
    }

    /// <param name="fetched">Up to <see cref="Take"/> items.</param>
    /// <param name="cursorAfter">The cursor of the page that follows an item.</param>
    public List<T> Page<T>(IEnumerable<T> fetched, Func<T, object> cursorAfter)
    {
        List<T> items = [.. fetched];
        if (items.Count == Take())
        {
            items.RemoveAt(items.Count - 1);
            HttpRequest request = Context.Request;
            QueryString query = QueryString
                .Create(request.Query.Where(pair => !pair.Key.Equals("cursor", StringComparison.OrdinalIgnoreCase)))
                .Add("cursor", FormattableString.Invariant($"{cursorAfter(items[^1])}"));
            string next = UriHelper.BuildAbsolute(request.Scheme, request.Host, path: request.Path, query: query);
            Context.Response.Headers.Link = $"<{next}>; rel=\"next\"";
        }

        return items;
    }

    /// <summary>A page of a list whose order has no lasting key, such as worst first. The cursor counts items.</summary>
    public List<T> PageByPosition<T>(Func<int, int, IEnumerable<T>> skipAndTake)
    {
        long position = Numbers(1)[0];
        int skip = position is >= 0 and <= int.MaxValue - HighestLimit ? (int)position : throw WrongCursor();
        return Page(skipAndTake(skip, Take()), _ => skip + Take() - 1);
    }

    private static long Number(string text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long number)
            ? number
            : throw WrongCursor();

    private static RefusalException WrongCursor() => new("The cursor is not one that this list gave. Follow the Link header.");
}
