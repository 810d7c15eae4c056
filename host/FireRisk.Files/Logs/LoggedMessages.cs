using System.Text;
using FireRisk.Files.Devices;
using FireRisk.Files.Tables;
using FireRisk.Files.Text;

namespace FireRisk.Files.Logs;

/// <summary>Cuts a log into messages: a line each, but for telegrams and indented JSON, which have several.</summary>
internal static class LoggedMessages
{
    public static IEnumerable<(long Line, string Text)> In(TableFile file)
    {
        Encoding encoding = TextEncoding.Of(file.Bytes, file.Name, file.Options.Encoding).Encoding;
        using var text = new PlainTextReader(file.Bytes, encoding, file.Name, MessageReader.MostBytes);
        (var open, long start, long number, int depth) = (new StringBuilder(), 0L, 0L, 0);
        foreach (string line in text.Lines().Select(line => line.Trim()))
        {
            number++;
            bool beginsTelegram = line is ['/', not '/', ..];
            if (open.Length > 0 && (beginsTelegram || open.Length > MessageReader.MostBytes))
            {
                yield return (start, open.ToString());
                open.Clear();
            }

            if (open.Length == 0)
            {
                (start, depth) = (number, 0);
                if (!beginsTelegram && line != "{")
                {
                    if (!IsBetweenMessages(line))
                    {
                        yield return (number, line);
                    }

                    continue;
                }
            }

            bool isTelegram = beginsTelegram || (open.Length > 0 && open[0] == '/');
            open.Append(line).Append(isTelegram ? "\n" : "");
            depth += line.Count(c => c == '{') - line.Count(c => c == '}');
            if (isTelegram ? line is ['!', ..] : depth <= 0)
            {
                yield return (start, open.ToString());
                open.Clear();
            }
        }

        if (open.Length > 0)
        {
            yield return (start, open.ToString());
        }
    }

    // A capture may begin in the middle of a telegram.
    private static bool IsBetweenMessages(string line) =>
        line is "" or "[" or "]" or ['#' or '!', ..] or ['/', '/', ..] or ['0' or '1', '-', _, ':', ..];
}
