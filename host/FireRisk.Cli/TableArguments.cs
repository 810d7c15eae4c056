using System.CommandLine;
using FireRisk.Files.Tables;

namespace FireRisk.Cli;

/// <summary>The FILE argument of a command that reads a table, and the options that say how to read it.</summary>
internal sealed class TableArguments
{
    private readonly Argument<string> _file;

    private readonly Option<string[]> _columns = new("--column")
    {
        Description = "Which column holds a value, by heading or number: --column volts=U1. May be repeated.",
        HelpName = "name=heading",
    };

    private readonly Option<string[]> _units = new("--unit")
    {
        Description = "The unit of numbers that have none: --unit r60=GOhm, or --unit GOhm for every column that it suits.",
        HelpName = "name=unit",
    };

    private readonly Option<string> _encoding = new("--encoding")
    {
        Description = "The file's encoding, such as windows-1251.",
        HelpName = "name",
    };

    private readonly Option<string> _timeZone = new("--time-zone")
    {
        Description = "The zone of times that state none, such as Europe/Berlin or +03:00. UTC unless given.",
        HelpName = "zone",
    };

    private readonly Option<DateOrder?> _dateOrder = Choice(
        "--date-order", "How to read a date such as 03/04/2025.",
        ("dmy", DateOrder.Dmy), ("mdy", DateOrder.Mdy), ("ymd", DateOrder.Ymd));

    private readonly Option<char?> _decimal =
        Choice("--decimal", "The decimal mark in a number such as 1,250.", ("point", '.'), ("comma", ','));

    private readonly Option<char?> _delimiter = Choice(
        "--delimiter", "What separates the cells.",
        ("comma", ','), ("semicolon", ';'), ("tab", '\t'), ("bar", '|'), ("space", ' '));

    private readonly Option<string> _sheet = new("--sheet")
    {
        Description = "The sheet of a workbook, by name or number.",
        HelpName = "name",
    };

    /// <param name="description">What the table holds, for --help.</param>
    public TableArguments(Command command, string description)
    {
        _file = new Argument<string>("FILE") { Description = description + " CSV or xlsx." };
        _columns.Validators.Add(result =>
        {
            foreach (string pair in result.Tokens.Select(token => token.Value).Where(pair => !pair.Contains('=')))
            {
                result.AddError($"--column takes NAME=HEADING, not \"{pair}\".");
            }
        });
        command.Add(_file);
        Option[] options = [_columns, _units, _encoding, _timeZone, _dateOrder, _decimal, _delimiter, _sheet];
        foreach (Option option in options)
        {
            command.Add(option);
        }
    }

    public string PathIn(ParseResult args) => args.GetRequiredValue(_file);

    public TableFile Open(ParseResult args, Terminal terminal, long maxBytes = TableLimits.FileBytes) =>
        TableFile.Open(args.GetRequiredValue(_file), Options(args, terminal), maxBytes);

    private TableOptions Options(ParseResult args, Terminal terminal) => new()
    {
        Columns = TableOptions.Pairs(args.GetValue(_columns) ?? []),
        ColumnChoices = [.. (args.GetValue(_columns) ?? []).Select(TableOptions.Pair)],
        Units = TableOptions.Pairs(args.GetValue(_units) ?? []),
        Encoding = args.GetValue(_encoding),
        TimeZone = args.GetValue(_timeZone),
        DateOrder = args.GetValue(_dateOrder),
        DecimalMark = args.GetValue(_decimal),
        Delimiter = args.GetValue(_delimiter),
        Sheet = args.GetValue(_sheet),
        Note = terminal.Note,
    };

    /// <summary>An option that takes one of a few values, by name or as itself.</summary>
    public static Option<T?> Choice<T>(
        string name, string description, params (string Word, T Value)[] choices)
        where T : struct => new(name)
        {
            Description = description,
            HelpName = string.Join('|', choices.Select(choice => choice.Word)),
            CustomParser = result =>
            {
                string given = result.Tokens[0].Value.Replace("\\t", "\t");
                foreach ((string word, T value) in choices)
                {
                    if (given.Equals(word, StringComparison.OrdinalIgnoreCase) || given == value.ToString())
                    {
                        return value;
                    }
                }

                result.AddError($"{name} takes {string.Join(" or ", choices.Select(choice => choice.Word))}, not \"{given}\".");
                return null;
            },
        };
}
