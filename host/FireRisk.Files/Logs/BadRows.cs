using System.Text.RegularExpressions;
using FireRisk.Files.Tables;

namespace FireRisk.Files.Logs;

/// <summary>Lets a few bad rows in a good log be left out, and refuses a log in which they are not few.</summary>
internal sealed partial class BadRows(TableFile file)
{
    private const int GoodRowsToABadOne = 10;
    private const int EnoughToJudge = 5000;
    private const int MostKinds = 20;

    private readonly HashSet<string> _kinds = [];
    private InputException? _first;
    private long _good;
    private long _bad;

    public void CountGood() => _good++;

    public void LeaveOut(long line, string cause)
    {
        _first ??= file.Error(line, cause);
        _bad++;

        // Without the value that it quotes, a cause is noted a few times and then counted.
        string kind = QuotedValue().Replace(cause, "", 1);
        if (_kinds.Count < MostKinds)
        {
            _kinds.Add(kind);
        }

        file.Note(line, _kinds.Contains(kind) ? $"left out, as {kind}" : "left out, as it cannot be read.");
        if (_bad > EnoughToJudge)
        {
            RequireFew();
        }
    }

    public void RequireFew()
    {
        if (_first is not null && _bad * GoodRowsToABadOne > _good)
        {
            throw _first;
        }
    }

    [GeneratedRegex(" \".{0,41}\"(?= (?:is|has|was|does) )")]
    private static partial Regex QuotedValue();
}
