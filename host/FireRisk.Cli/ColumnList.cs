using FireRisk.Files.Forms;

namespace FireRisk.Cli;

/// <summary>Accounts for every column of a schedule or a register.</summary>
internal static class ColumnList
{
    public static void Note(Form form, Terminal terminal)
    {
        ILookup<bool, FormColumn> used = form.Columns.ToLookup(column => column.IsUsed);
        terminal.Note($"{form.File.Name}: read {string.Join("; ", used[true].Select(Reading))}.");
        if (used[false].Any())
        {
            terminal.Note($"{form.File.Name}: not used: {string.Join(", ", used[false].Select(column => column.Named))}.");
        }
    }

    private static string Reading(FormColumn column) => $"{column.Named} as {column.Entry!.Name}";
}
