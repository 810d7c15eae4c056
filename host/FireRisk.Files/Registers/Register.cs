using FireRisk.Files.Forms;
using FireRisk.Files.Sites;
using FireRisk.Files.Tables;
using FireRisk.Files.Yaml;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Registers;

/// <summary>
/// Reads an asset register, a table with a row for each circuit, as the site description that it amounts to. Each value keeps
/// the register's line, so the site's readers refuse it by that line.
/// </summary>
internal static class Register
{
    private static readonly Entry[] Wiring = [Entry.Mm2, Entry.FedBy, Entry.MainAmps, Entry.Earthing, Entry.Amps, Entry.Device];

    /// <summary>Whether a file that describes a site is a table, and not YAML.</summary>
    public static bool IsNamed(string name) =>
        Path.GetExtension(name).ToUpperInvariant() is ".CSV" or ".TSV" or ".XLSX" or ".XLSM" or ".XLS";

    public static Form Open(TableFile file) => Form.Open(file, FormKind.Register);

    /// <summary>Whether a form in which no result was found describes wiring instead.</summary>
    public static bool DescribesWiring(Form form) => form.Layouts.All(layout => layout.Results.Count == 0)
        && form.Columns.Any(column => column.Meaning?.Entry is { } entry && Wiring.Contains(entry));

    /// <param name="building">The building of rows that name none.</param>
    public static YamlValue Read(Form form, string? building = null)
    {
        Layout first = form.Layouts[0];
        if (!first.Has(Entry.Board) && !first.Has(Entry.Dwelling))
        {
            throw form.File.Error(first.Line,
                $"there is no column for board among the headings {first.Listed}. Name it with --column board=HEADING.");
        }

        var site = new Asset(form.File, 1);
        foreach (FormRow row in FormRows.Read(form))
        {
            form.TurnTo(row.Stretch.Sheet);
            Add(site, row, row.Building ?? building ?? throw form.File.Error(
                row.Line, "nothing names this row's building. Name its column with --column building=HEADING."));
        }

        form.TurnTo(null);
        form.File.SumUpNotes();
        site.Set("version", $"{SiteFile.Version}", 1);
        return site.HasParts ? site.ToYaml() : throw form.File.Error(first.Line, "there are no rows below the headings.");
    }

    private static void Add(Asset site, FormRow row, string buildingName)
    {
        Asset building = site.Part("buildings", buildingName, row.Line, out _);
        RegisterCells.DescribeBuilding(building, row);
        if (row.Board is null)
        {
            if (row.Circuit is not null)
            {
                throw site.File.Error(row.Line, "board has no value.");
            }

            return;
        }

        Asset board = building.Part("boards", row.Board, row.Line, out _);
        RegisterCells.DescribeBoard(board, row);
        if (row.Circuit is null)
        {
            if (Equipment.Breaker(row).Amps is not null)
            {
                throw site.File.Error(row.Line, "circuit has no value. Name its column with --column circuit=HEADING.");
            }

            return;
        }

        if (Equipment.Breaker(row).Amps is null)
        {
            site.File.Note(row.Line, Names.Same(row.Circuit, "spare")
                ? "left out, as it is a spare way."
                : "the circuit is left out, as nothing gives its breaker's rating.");
            return;
        }

        Asset circuit = board.Part("circuits", row.Circuit, row.Line, out bool isNew);
        if (!isNew)
        {
            throw site.File.Error(row.Line, $"this row would merge with line {circuit.Line}, as both are the circuit "
                + $"{Quoted.Text(row.Circuit)} of {Quoted.Text(row.Board)}. Rename one, or name the column that tells them "
                + "apart.");
        }

        RegisterCells.DescribeCircuit(circuit, row);
    }
}
