using System.Text.RegularExpressions;
using FireRisk.Files.Forms;
using FireRisk.Files.Tables;
using FireRisk.Files.Tables.Cells;
using FireRisk.Risk.Inspections;

namespace FireRisk.Files.Schedules;

/// <summary>Stops at a column that is not read and may hold a failure, until the user says what it is.</summary>
internal static partial class UnreadResults
{
    public static void Refuse(Form form, List<FormRow> rows)
    {
        foreach (IGrouping<Layout, FormRow> page in rows.GroupBy(row => row.Layout))
        {
            foreach (FormColumn column in page.Key.Columns.Where(column => !column.IsUsed && !column.Chosen))
            {
                bool headed = column.Entry is null && IsHeadedAsResult(column);
                if (page.FirstOrDefault(row => IsSuspect(row.Cells[column.Index].Text, column, headed)) is { } row)
                {
                    form.TurnTo(row.Stretch.Sheet);
                    string key = column.Key.Any(c => !char.IsAsciiLetterOrDigit(c)) ? $"{column.Index + 1}" : column.Key;
                    string cell = Quoted.Text(row.Cells[column.Index].Text);
                    throw form.File.Error(row.Line, $"{column.Named} is not read, and its {cell} looks like a result.").SettledBy(
                        $"Say what it is, as with --column r60={key} or zs={key}, or leave it out with --column ignore={key}.");
                }
            }
        }
    }

    private static bool IsHeadedAsResult(FormColumn column) =>
        HeadingWords.ScaleOf(column.Heading) != OhmScale.None
        || column.Meaning?.Entry is { IsResult: true } entry && entry != Entry.Code
        || ResultWord().IsMatch(HeadingWords.Of(column.Heading));

    private static bool IsSuspect(string text, FormColumn column, bool headedAsResult)
    {
        if (text.Length == 0)
        {
            return false;
        }

        if (NumberText.Split(text) is not { IsNumber: true } number)
        {
            bool alarming =
                text.Length < 5 && Marks.CodesIn(text).Any(code => code != ObservationCode.C3) && column.Entry is null;
            return alarming || (Marks.IsFail(text) && !Harmless().IsMatch(text));
        }

        if (column.Entry is not null)
        {
            return false;
        }

        bool unheadedFraction = column.Heading.Length == 0 && number.Digits.AsSpan().ContainsAny('.', ',');
        return headedAsResult || unheadedFraction || number.Bound != Bound.Exact
            || number.Unit == "ms" || HeadingWords.ScaleOf(number.Unit) != OhmScale.None;
    }

    [GeneratedRegex(
        @"\b(?:ms|мс|measure\w*|test(?! (?:no|nr|number|id|point)\b)\w+|test [0-9]|mess\w+|измер\w+|l [123]|rcd|trip)\b")]
    private static partial Regex ResultWord();

    // As the state of a job, or the length of a test, these are no failures.
    [GeneratedRegex("^(?:open|short|oc|sc)$", RegexOptions.IgnoreCase)]
    private static partial Regex Harmless();
}
