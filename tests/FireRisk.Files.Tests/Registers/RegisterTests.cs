using ClosedXML.Excel;
using FireRisk.Files.Registers;
using FireRisk.Files.Sites;
using FireRisk.Files.Tests.Schedules;
using FireRisk.Risk.Assessments;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Tests.Registers;

public sealed class RegisterTests
{
    private static readonly byte[] Case = File.ReadAllBytes(CaseTests.PathOf("site-register"));

    [Fact]
    public void Register_IsASite()
    {
        Site site = Read(new Sample(Case));

        Assert.Equal(
            [
                "Block 1, 1 Canal St / Riser A 1000 100 A TN-C-S 3 / 1 Stair lights BS 3036 5 A 1/1",
                "Block 1, 1 Canal St / Flat 1 1001 63 A TN-C-S 1 L2 Riser A / 1 Cooker B32 RCD 30 A 6/2.5",
                "Block 1, 1 Canal St / Flat 1 1001 63 A TN-C-S 1 L2 Riser A / 2 Ring B32 RCD 30 A AFDD ring 2.5/1.5",
                "Block 1, 1 Canal St / Flat 2 1002 63 A TN-C-S 1 L3 Riser A / 1 Heat pump K16 2.5/1.5",
                "Block 2, 3 Canal St / Flat 1 2001 80 A TT 1 L1 / 1 Lights B6 RCD 30 AC 1.5/1",
            ],
            Circuits(site));
        Assert.All(site.Buildings, building => Assert.Empty(Assessment.Of(building, default)!.Warnings));
    }

    [Fact]
    public void DampAndOverfusedSites_AreFoundOut()
    {
        Dictionary<string, Assessment> sites =
            SiteFile.Read(Repository.PathOf("tests/reference/sheets/site-damp-and-overfused.yaml"))
            .Buildings.ToDictionary(building => building.Name, building => Assessment.Of(building, default)!);

        Assert.Equal("Damp", sites.MaxBy(site => site.Value.Risk).Key);
        Assert.Contains("B40 at F / a is too large for 1.5 mm²", sites["Overfused"].Warnings.Single());
    }

    [Fact]
    public void Workbook_ReadsBackAsTheSameSite_AndHoldsNoFormula()
    {
        Site site = Read(
            new Sample(File.ReadAllText(CaseTests.PathOf("site-register")).Replace("Cooker", "=1+1").Replace("Flat 2", "007")));
        using var saved = new MemoryStream();
        RegisterWorkbook.Write(site.Buildings, saved);

        Assert.Equal(Circuits(site), Circuits(Read(new Sample(saved.ToArray()))));
        using var book = new XLWorkbook(saved);
        Assert.DoesNotContain(book.Worksheet(1).CellsUsed(), cell => cell.HasFormula);
    }

    [Theory]
    [InlineData("Gebäude;Verteiler;Stromkreis;Sicherung;Querschnitt;FI\nMill;UV 1;Herd;LS-C 16A;NYM 5x2,5;30 mA",
        "UV 1 16 A 1 / Herd C16 RCD 30 2.5/2.5")]
    [InlineData(
        "Building,Board,Circuit,Device,Size\nMill,DB,Hob,BS EN 61009 RCBO B32 30mA,6/2.5 T&E", "DB 16 A 1 / Hob B32 RCD 6/2.5")]
    [InlineData("Board,Circuit,Fuse,Rating\nMill\nDB,Hob,BS 88-2,32A", "DB 16 A 1 / Hob BS 88 32 A")]
    [InlineData("Block,Flat,Circuit,MCB,Phase\nMill,4,Spare,,L1\n,,Hob,C20,L2", "Flat 4 16 A 3 / Hob C20")]
    public void OtherLayouts_AreRead(string text, string circuit) =>
        Assert.Equal($"Mill, / {circuit}", Circuits(Read(new Sample(text))).Single());

    [Theory]
    [InlineData("Mill,DB,a,B6,1,\nMill,DB,A,B6,1,", "would merge with line 2")]
    [InlineData("Mill,DB,a,B6,1,\nMill,DB,b,B6,2,", "has the reference \"2\" here")]
    [InlineData("Mill,DB,a,B6,1,\nMill,DB2,b,B6,2,Riser", "there is no board 'Riser'")]
    public void BadRegister_IsRefusedByItsOwnLine(string rows, string cause) =>
        Sample.Refused(() => Read(new Sample("Building,Board,Circuit,Breaker,UPRN,Fed from\n" + rows)), 3, cause);

    private static Site Read(Sample sample) => sample.Read(file => SiteFile.Read(Register.Read(Register.Open(file))));

    private static IEnumerable<string> Circuits(Site site) =>
        from building in site.Buildings
        from board in building.Boards
        from circuit in board.Circuits
        let cable = circuit.Sections.SingleOrDefault()
        select string.Join(' ', new object?[]
        {
            $"{building.Name},", building.Address, "/", board.Name, board.Reference, board.RatedAmps, "A", board.Earthing?.Name,
            board.Phases, board.Phase is null ? null : $"L{board.Phase}", board.FedBy?.Board, "/", circuit.Way, circuit.Name,
            circuit.Breaker.Name, circuit.Rcd ? "RCD" : null, circuit.RcdMilliAmps, circuit.RcdType, circuit.Afdd ? "AFDD" : null,
            circuit.Ring == true ? "ring" : null, cable is null ? null : $"{cable.Mm2}/{cable.EarthMm2}",
        }.OfType<object>());
}
