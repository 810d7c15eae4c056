using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Spectre.Console;

namespace FireRisk.Cli;

/// <summary>Where a command talks: its result on standard output, as text or as JSON, and all else on standard error.</summary>
internal sealed class Terminal(Streams streams, bool json)
{
    private const int UnwrappedWidth = 400;
    private const int MostWrappedRows = 500;

    private static readonly JsonSerializerOptions JsonOptions = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower), new FiniteOrNull(), new UtcTime() },
    };

    public bool Json => json;

    public TextReader Input => streams.Input;

    public TextWriter Output => streams.Output;

    public TextWriter Error => streams.Error;

    /// <summary>
    /// Writes <paramref name="value"/> under --json, and otherwise lets <paramref name="describe"/> write text.
    /// </summary>
    public void Result(object value, Action describe)
    {
        if (json)
        {
            Output.WriteLine(JsonSerializer.Serialize(value, JsonOptions));
        }
        else
        {
            describe();
        }
    }

    public void Line(string text = "") => Output.WriteLine(Printable(text));

    /// <summary>Progress or a warning.</summary>
    public void Note(string text) => Error.WriteLine(Printable(text));

    public void Table(string[] headings, IEnumerable<string[]> rows)
    {
        string[][] all = [.. rows];
        if (all.Length > MostWrappedRows)
        {
            LongTable(headings, all);
            return;
        }

        Table table = new Table().Border(TableBorder.Simple).AddColumns([.. headings.Select(Markup.Escape)]);
        foreach (string[] row in all)
        {
            table.AddRow(row.Select(cell => new Text(Printable(cell))));
        }

        using var page = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(page),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Capabilities.Unicode = true;
        console.Profile.Width = Output == Console.Out && !Console.IsOutputRedirected
            ? Math.Max(Console.WindowWidth, 60)
            : UnwrappedWidth;
        console.Write(table);
        foreach (string line in page.ToString().Split('\n').Where(line => !string.IsNullOrWhiteSpace(line)))
        {
            Output.WriteLine(line.TrimEnd());
        }
    }

    // Spectre.Console lays a whole table out in memory, at 10 kB a row. This has the same look, and wraps nothing.
    private void LongTable(string[] headings, string[][] rows)
    {
        int[] widths = [.. headings.Select((heading, i) =>
            Math.Min(UnwrappedWidth, rows.Max(row => Math.Max(row[i].Length, heading.Length))))];
        var page = new StringBuilder();
        Append(headings);
        page.Append('─', widths.Sum(width => width + 3) + 1).AppendLine();
        foreach (string[] row in rows)
        {
            Append(row);
            if (page.Length > 1 << 15)
            {
                Output.Write(page.ToString());
                page.Clear();
            }
        }

        Output.Write(page.ToString());

        void Append(string[] cells) => page.Append("  ").AppendLine(
            string.Join("   ", cells.Select((cell, i) => Printable(cell).Replace('\n', ' ').PadRight(widths[i]))).TrimEnd());
    }

    // A name from a file must not be able to send escape sequences to the terminal.
    private static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c)) : text;

    /// <summary>JSON has no infinity: a time that is never reached is null.</summary>
    private sealed class FiniteOrNull : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) => reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }

    private sealed class UtcTime : JsonConverter<DateTimeOffset>
    {
        public override DateTimeOffset Read(ref Utf8JsonReader reader, Type type, JsonSerializerOptions options) =>
            reader.GetDateTimeOffset();

        public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.UtcDateTime);
    }
}
