using ClosedXML.Excel;
using FireRisk.Files.Forms;
using FireRisk.Files.Schedules;
using FireRisk.Files.Tables;

namespace FireRisk.Files.Tests.Schedules;

public sealed class ScheduleTests
{
    [Theory]
    [InlineData("Circuit,Zs,,IR\n,(Ω),Live-Earth,Live-Live\na,0.4,>299,200\nb,0.4,0.4,200", "a: good|b: failed")]
    [InlineData("Circuit,Date,IR,Notes\na,2024-01-01,200,C1 burnt\na,2025-01-01,200,", "a: good, Observations critical")]
    [InlineData("Circuit,Date,IR,Code\na,2024-01-01,200,C1\na,2025-01-01,200,", "a: good")]
    [InlineData("Группа;Фаза-фаза, МОм;Фаза-ноль, МОм\n1;100;0,3", "1: failed")]
    [InlineData("Circuit,IR\na,200/250\nb,>299 / 0.4", "a: good|b: failed")]
    [InlineData("Circuit,IR\nClient office,0.1\nSheet 1,0.6\nPage,2", "Client office: failed|Sheet 1: failed")]
    [InlineData("Stromkreis;Sicherung;Auslösestrom [mA];Schleifenwiderstand\na;B10;25;2,5", "a: untested")]
    [InlineData("Circuit,IR,RCD test\na,200,Y\nb,200,N", "a: good|b: good, RcdButton warning")]
    [InlineData("Circuit,IR\na,<1", "a: failed")]
    [InlineData("Circuit,IR (min 1 MΩ),Zs (max 1.37),Max Zs\na,0.5,2,1.37", "a: failed, Zs critical")]
    [InlineData("Circuit,Required IR,L-E (MΩ)\na,0.5,200", "a: good")]
    [InlineData("Circuit,Insulation limit,L-E (MΩ)\na,0.3,200", "a: failed")]
    [InlineData("Circuit,Instrument reading (MΩ)\na,0.3", "a: failed")]
    [InlineData("Circuit,IR,Max disconnection time (s),Max RCD time (ms)\na,200,0.4,412", "a: good, Rcd warning")]
    [InlineData("Circuit,IR,RCD ½x (ms),RCD 1x (ms)\na,200,>1999,20", "a: good")]
    [InlineData("Circuit,IR,RCD\na,200,DNT\nb,FAIL,22", "a: good, Rcd warning|b: untested, Insulation critical")]
    [InlineData("Circuit,IR,Zs,R1+R2\na,200,OL,>200", "a: good, Zs critical, Continuity critical")]
    [InlineData(
        "Circuit,IR,Comments\na,200,Burnt neutral (C1)\nb,200,FI-Schalter getauscht", "a: good, Observations critical|b: good")]
    [InlineData("Stromkreis;Riso;Polarität\na;200;x", "a: good")]
    [InlineData("Circuit,IR\nDB: Kitchen,0.4\nPage's room,0.3", "DB: Kitchen: failed|Page's room: failed")]
    [InlineData("Circuit,IR\nDB1,\na,200\nDB2,\na,0.3", "DB1/a: good|DB2/a: failed")]
    [InlineData("Circuit,IR\nUpstairs,\na,200\nDownstairs,\na,0.3", "Upstairs/a: good|Downstairs/a: failed")]
    [InlineData("Circuit,IR\nUpstairs,\na,200\nDownstairs,\nb,0.3", "a: good|b: failed")]
    [InlineData("Flat,Board,Circuit,IR\n1,DB1,a,200\n2,DB1,a,0.3", "Flat 1 DB1/a: good|Flat 2 DB1/a: failed")]
    [InlineData("Circuit,Pair,R60\na,L-N,200\n,L-E,0.3\nb,L-N,200", "a: failed|b: good")]
    [InlineData("Circuit,IR,Cost,Weather\na,200,12.50,dry", "a: good")]
    [InlineData("Circuit,IR\na,200\na,0.3", "a: failed")]
    [InlineData("circuit,IR L-N (MΩ),IR L-E (MΩ),IR N-E (MΩ),R15 (MΩ),R600 (MΩ)\na,>1000,4,N/T,3.9,", "a: wet")]
    public void Sheet_IsReadAsItsAuthorMeantIt(string text, string outcome) =>
        Assert.Equal(outcome.Split('|'), Outcome.Of(new Sample(text).Rows()));

    [Theory]
    [InlineData("Circuit,IR,Wartość\na,200,>200\nb,200,0.4", "\"Wartość\" is not read")]
    [InlineData("Circuit,IR,Pomiar (Ω)\na,200,3.4", "\"Pomiar (Ω)\" is not read")]
    [InlineData("Circuit,IR,Result 2\na,200,0.4", "\"Result 2\" is not read")]
    [InlineData("Circuit,IR,\na,200,0.4", "column 3 is not read")]
    [InlineData("Circuit,IR,Visual\na,200,FAIL", "--column ignore=Visual")]
    public void UnreadColumnThatLooksLikeAResult_StopsUntilTheUserDecides(string text, string cause)
    {
        Sample.Refused(() => new Sample(text).Rows(), 2, cause);
        Assert.Equal("a: good", Outcome.Of(new Sample(text, Choosing("ignore=3")).Rows())[0]);
    }

    [Theory]
    [InlineData("Osiedle,Board,Circuit,IR\nx,DB1,a,200\ny,DB1,a,0.3", "\"Osiedle\" differs")]
    [InlineData("Board,IR\nDB1,200\nDB1,0.3", "nothing names their circuits")]
    [InlineData("Circuit,IR,Zs\na,200,0.4\na,0.3,0.5", "one circuit on one date")]
    [InlineData(
        "Block,Address,Circuit,Date,IR\nA,1 Mill St,a,2024-01-01,200\nA,2 Mill St,a,2025-01-01,0.3", "\"Address\" differs")]
    public void RowsThatWouldMerge_StopUntilTheUserDecides(string text, string cause)
    {
        Sample.Refused(() => new Sample(text).Rows(), 3, cause);
        Assert.EndsWith("failed", Outcome.Of(new Sample(text).Rows(merge: true)).Single());
    }

    [Theory]
    [InlineData("Circuit,IR,Polarity\na,200,perhaps", "neither a pass nor a fail")]
    [InlineData("Circuit,Test,Result\na,Flash,3\nb,Insulation,200", "the test \"Flash\" is not known")]
    public void WordThatIsNotKnown_IsRefused(string text, string cause) =>
        Sample.Refused(() => new Sample(text).Rows(), 2, cause);

    [Fact]
    public void NamingAnUnreadColumn_DropsNoOther() => Assert.Equal(
        ["a: failed", "b: failed"], Outcome.Of(new Sample("Circuit,IR,Pomiar\na,0.3,>200\nb,200,0.4", Choosing("r60=3")).Rows()));

    [Fact]
    public void PairsWithNoUnit_AreInsulation_WhereThatIsWhatWasAskedFor() =>
        Assert.Equal("a: failed", Outcome.Of(new Sample("Circuit,L-N,L-E,N-E\na,200,0.4,200").Rows(Entry.R60)).Single());

    [Fact]
    public void LoggersHistory_UnderTheHeadingZs_IsNoInspection() => Assert.All(
        new Sample("meter,time,zs\n"
            + string.Concat(Enumerable.Range(0, 60).Select(hour => $"a,{1_750_000_000 + (hour * 3600)},0.4\n"))).Rows(),
        row => Assert.True(SameCircuits.IsLoopReading(row)));

    [Fact]
    public void EveryColumn_IsAccountedFor() => Assert.Equal(
        ["No: Circuit's number", "Description: Circuit's name", "Cable: Not used", "L-E (MΩ): Insulation resistance, L-E"],
        new Sample("No,Description,Cable,L-E (MΩ)\n1,Ring,T&E,200")
            .Read(file => Schedule.Open(file).Columns.Select(column => $"{column.Heading}: {column.ReadAs}").ToArray()));

    [Fact]
    public void SheetForEachYear_IsOneHistory()
    {
        List<ScheduleRow> rows = new Sample(Book(("2021", "Circuit,Zs\nRing,0.4"), ("EICR 2026", "Circuit,Zs\nRing,1.9"))).Rows();

        Assert.Equal([2021, 2026], rows.Select(row => row.Time!.Value.Year));
        Assert.Equal("Ring: untested, Zs warning", Outcome.Of(rows).Single());
    }

    [Fact]
    public void SheetForEachPlace_IsABoard_OrAQuestion()
    {
        byte[] boards = Book(("DB1", "Circuit,IR\nRing,0.3"), ("DB2", "Circuit,IR\nRing,200"));
        byte[] blocks = Book(("Mill", "Board,Circuit,IR\nDB1,Ring,0.3"), ("Forge", "Board,Circuit,IR\nDB1,Ring,200"));

        Assert.Equal(["DB1/Ring: failed", "DB2/Ring: good"], Outcome.Of(new Sample(boards).Rows()));
        Sample.Refused(() => new Sample(blocks).Rows(), 2, "--column building=sheet");
        Assert.Equal(
            ["Mill/DB1/Ring: failed", "Forge/DB1/Ring: good"], Outcome.Of(new Sample(blocks, Choosing("building=sheet")).Rows()));
    }

    [Fact]
    public void SheetThatRunsOnWithoutHeadings_IsRefusedByName() => Sample.Refused(
        () => new Sample(Book(("1", "No,Circuit,IR\n1,Ring,200"), ("2", "2,Bath,0.3"))).Rows(), 1, "the sheet \"2\" has figures");

    [Fact]
    public void ResistanceWithoutAUnit_IsRefusedUntilItsKindIsGiven()
    {
        var sample = new Sample("Board,Date,Resistance\nDB1,2025-03-17,0.9\n");

        Sample.Refused(() => sample.Rows(), 1, "--kind");
        Assert.Equal(0.9, sample.Rows(Entry.Loop).Single().Results.Loop!.Value.Value);
        Assert.Equal(0.9, sample.Rows(Entry.R60).Single().Results.Insulation.Single().R60.Value);
    }

    [Theory]
    [InlineData("meter,time,ohm,celsius", "0.45,21", 0.45, null)]
    [InlineData("Board,Date,Loop resistance (mΩ)", "450", 0.45, null)]
    [InlineData("Board,Date,Resistance (Ω)", "0.45", 0.45, null)]
    [InlineData("Board,Date,Value", "450 mOhm", 0.45, null)]
    [InlineData("Name,Date,microOhm", "450000", 0.45, null)]
    [InlineData("Board,Date,r15,r60,r600", "1,2,3", null, 2.0)]
    [InlineData("Board,Date,Resistance (MΩ)", "2", null, 2.0)]
    [InlineData("Board,Date,Resistance", "2000 kΩ", null, 2.0)]
    [InlineData("Board,Date,r15KiloOhm,r60KiloOhm", "1000,2000", null, 2.0)]
    [InlineData("Board,Date,R1+R2 (ohm),IR (MΩ)", "0.3,2", null, 2.0)]
    [InlineData("Щит,Дата,Сопротивление петли,Сопротивление изоляции", "0.45,2", 0.45, 2.0)]
    public void Headings_TellWhatAFileHolds(string headings, string cells, double? ohm, double? megaohm)
    {
        ScheduleRow row = Assert.Single(new Sample($"{headings}\nDB1,2025-03-17,{cells}\n").Rows());

        Assert.Equal(
            ("DB1", ohm, megaohm),
            (row.Board ?? row.Meter, row.Results.Loop?.Value, row.Results.Insulation.SingleOrDefault()?.R60.Value));
    }

    private static TableOptions Choosing(string choice) => new() { Columns = Sample.Pairs(choice) };

    private static byte[] Book(params (string Name, string Text)[] sheets)
    {
        using var book = new XLWorkbook();
        foreach ((string name, string text) in sheets)
        {
            book.AddWorksheet(name).FirstCell().InsertData(text.Split('\n').Select(line => line.Split(',')));
        }

        using var saved = new MemoryStream();
        book.SaveAs(saved);
        return saved.ToArray();
    }
}
