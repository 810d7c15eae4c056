using System.Buffers.Text;
using FireRisk.Files.Tables;
using FireRisk.Files.Text;
using FireRisk.Risk.Leakage;
using FireRisk.Service.Estate;
using FireRisk.Service.Hosting;
using FireRisk.Service.Imports;
using FireRisk.Service.Monitoring;
using FireRisk.Service.Notifications.Deliveries;
using FireRisk.Service.People;
using FireRisk.Service.Portfolio;
using FireRisk.Service.Words;
using Microsoft.AspNetCore.Mvc;

namespace FireRisk.Web.Imports;

/// <summary>
/// Previews an uploaded history, then imports it. In between the file is held in the form itself, so a preview leaves nothing
/// behind, and any host can take the second step.
/// </summary>
[RequestFormLimits(ValueLengthLimit = 2 * MostMegabytes * InputFile.Megabyte)]
internal sealed class ImportPage(HistoryImport import) : DashboardPage
{
    public const int MostMegabytes = 10;

    [BindProperty(SupportsGet = true)]
    public ImportForm Form { get; set; } = new();

    [BindProperty]
    public IFormFile? Upload { get; set; }

    [BindProperty]
    public string? HeldName { get; set; }

    /// <summary>The file, in base 64.</summary>
    [BindProperty]
    public string? Held { get; set; }

    /// <summary>The fields as they stood for the preview on show.</summary>
    [BindProperty]
    public string? Previewed { get; set; }

    public IReadOnlyList<ImportedBoard> Boards { get; private set; } = [];

    public IReadOnlyList<ImportRow> Rows { get; private set; } = [];

    public List<string> Notes { get; } = [];

    protected override Role RoleToRead => Role.Manager;

    public IActionResult OnGet() => Page();

    /// <param name="confirmed">What was previewed is imported. After any change, there is another preview first.</param>
    public IActionResult OnPost(bool confirmed) => Attempt(() =>
    {
        bool asPreviewed = confirmed && Upload is null && Previewed == Fingerprint();
        Previewed = null;
        ImportFile file = Read();
        if (asPreviewed)
        {
            return Imported(import.Run(file, Form.Building?.Trim(), Visitor).Boards);
        }

        (Boards, Rows, Previewed) = (import.Preview(file, Form.Building?.Trim(), Visitor).Boards, file.Rows, Fingerprint());
        return Page();
    });

    private string Fingerprint() => Base64Url.EncodeToString(System.Text.Encoding.UTF8.GetBytes(Form.ToString()));

    private ImportFile Read()
    {
        using var bytes = new MemoryStream(Upload is null ? HeldBytes() : Hold(Upload));
        using var table = TableFile.Open(bytes, HeldName!, Form.TableOptions(Notes.Add));
        return ImportFile.Read(table, Form.Options(), Time.Now, HttpContext.RequestAborted);
    }

    private byte[] Hold(IFormFile upload)
    {
        (Held, HeldName) = (null, null);
        RequireSmall(upload.Length);

        // Reading the form has buffered it, so this does not wait for the network.
        byte[] bytes = new byte[upload.Length];
        using Stream stream = upload.OpenReadStream();
        stream.ReadExactly(bytes);
        (Held, HeldName) = (Base64Url.EncodeToString(bytes), Path.GetFileName(upload.FileName));
        return bytes;
    }

    private byte[] HeldBytes()
    {
        if (HeldName is null || Held is null || !Base64Url.IsValid(Held, out int length))
        {
            throw new RefusalException("Choose a file that holds readings.");
        }

        RequireSmall(length);
        return Base64Url.DecodeFromChars(Held);
    }

    private static void RequireSmall(long bytes)
    {
        if (bytes > MostMegabytes * InputFile.Megabyte)
        {
            throw new RefusalException(
                $"The file is larger than {MostMegabytes} MB. Split it, or use the command firerisk import.");
        }
    }

    private IActionResult Imported(IReadOnlyList<ImportedBoard> boards) => Done(
        boards.Sum(board => board.Added) is > 0 and int added
            ? $"Imported {Figures.Count(added, "reading")}. Estimates and alerts follow in a moment."
            : "All of these readings were there already.",
        boards is [{ } only] ? Routes.Board(only.Meter)
        : boards.Select(board => board.Building).Distinct().ToArray() is [not Places.UnassignedName and { } building]
            ? Routes.Building(building)
        : Routes.Boards());
}
