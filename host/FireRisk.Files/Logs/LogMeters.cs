using FireRisk.Files.Tables;

namespace FireRisk.Files.Logs;

/// <summary>Numbers the meters that a log names. Number 0 is the one with no name.</summary>
internal sealed class LogMeters(TableFile file)
{
    public const int Most = 100_000;

    private readonly List<string?> _names = [null];
    private readonly Dictionary<string, int> _numbers = [];

    public string? this[int number] => _names[number];

    public int NumberOf(ReadOnlySpan<char> name)
    {
        if (name.IsEmpty)
        {
            return 0;
        }

        if (_numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int number))
        {
            return number;
        }

        if (_names.Count > Most)
        {
            throw file.Error(null, $"the log names more than {Most:N0} meters. If it has only one, give --column meter=none.");
        }

        string known = name.ToString();
        _names.Add(known);
        return _numbers[known] = _names.Count - 1;
    }
}
