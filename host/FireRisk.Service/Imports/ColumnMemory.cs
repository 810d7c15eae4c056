using System.Security.Cryptography;
using System.Text;
using FireRisk.Files.Forms;
using FireRisk.Service.People;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Imports;

/// <summary>Remembers what a person said that a file's columns are, for their next file with the same headings.</summary>
internal sealed class ColumnMemory(Database database)
{
    /// <summary>Each is NAME=HEADING.</summary>
    public string[] Recall(Visitor visitor, Form form) => database.Read(sql => sql.First<string>(
        "SELECT choices FROM column_choices WHERE who = @who AND headings = @headings",
        new { who = Who(visitor), headings = HeadingsOf(form) }))?.Split('\n', StringSplitOptions.RemoveEmptyEntries) ?? [];

    public void Remember(Visitor visitor, Form form, IEnumerable<string> choices) => database.Write(sql => sql.Execute(
        """
        INSERT INTO column_choices (who, headings, choices) VALUES (@who, @headings, @choices)
        ON CONFLICT (who, headings) DO UPDATE SET choices = @choices
        """,
        new { who = Who(visitor), headings = HeadingsOf(form), choices = string.Join('\n', choices) }));

    private static string Who(Visitor visitor) => visitor.UserId is { } id ? $"{id}" : visitor.Name;

    private static string HeadingsOf(Form form)
    {
        IEnumerable<string> headings = form.Layouts.SelectMany(layout => layout.Columns).Select(column => column.Above.Text);
        string signature = string.Join('\n', headings.Prepend($"{form.Kind}")).TrimEnd();
        return Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(signature)));
    }
}
