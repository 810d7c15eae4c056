using FireRisk.Files.Measurements;
using FireRisk.Files.Tables;

namespace FireRisk.Files.Tests.Tables;

public sealed class LayoutTests
{
    [Theory]
    [InlineData("circuit,r15,r60\nHall,1.5,2.25\nOven,30,40\n")]
    [InlineData("circuit;r15;r60\r\nHall;1,5;2,25\r\nOven;30;40\r\n\u001A")]
    [InlineData("circuit\tr15\tr60\rHall\t1.5\t2.25\rOven\t30\t40")]
    [InlineData("sep=;\ncircuit;r15;r60\nHall;1.5;2.25\nOven;30;40\n")]
    [InlineData("sep=^\ncircuit^r15^r60\nHall^1.5^2.25\nOven^30^40\n")]
    [InlineData("| circuit | r15 | r60 |\n|---|---|---|\n| Hall | 1.5 | 2.25 |\n| Oven | 30 | 40 |\n")]
    [InlineData("circuit  r15 (MΩ)  r60 (MΩ)\nHall     1.5  2.25\nOven     30   40\n")]
    [InlineData("\"circuit\", \"r15\", \"r60\"\n\"Hall\", \"1,5\", \"2,25\"\n=\"Oven\", 30 , 40 \n")]
    [InlineData("R60,Notes,CIRCUIT,r15\n2.25,\"dry,\nclean\",Hall,1.5\n40,3\" duct,Oven,30\n")]
    [InlineData("Report\nSite:,Elm Road\nDate:,2025-03-04\n\n,,\ncircuit,r15,r60\n\nHall,1.5,2.25\n,,\nOven,30,40\n \n")]
    [InlineData("Circuit tests; R60; by hand\ncircuit,r15,r60\nHall,1.5,2.25\nOven,30,40\n")]
    [InlineData(",circuit,r15,r60,\n,Hall,1.5,2.25,\n,Oven,30,40,,,\n")]
    [InlineData("# exported\ncircuit,r15,r60\nHall,1.5,2.25\n# upstairs, rear\nOven,30,40\n")]
    [InlineData("circuit,r15,r60\nHall,1.5,2.25\ncircuit,r15,r60\nOven,30,40\nTotal,31.5,42.25\nSigned: the tester\n")]
    [InlineData("circuit,r15,r60\n,kΩ,GΩ\nHall,1500,0.00225\nOven,30000,0.04\n")]
    [InlineData("Circuit;Insulation resistance, kΩ;\n;15 s;60 s\nHall;1500;2250\nOven;30000;40000\n")]
    [InlineData("All values in kΩ\ncircuit,r15,r60\nHall,1500,2250\nOven,30000,40000\n")]
    [InlineData("Limit: 500 kΩ\ncircuit,r15,r60\nHall,1.5,2.25\nOven,30,40\n")]
    [InlineData("circuit,r15,r60,unit\nHall,1500,2250,kΩ\nOven,0.03,0.04,GΩ\n")]
    [InlineData("circuit,r15,,r60,\nHall,1500,kΩ,2.25,MΩ\nOven,30,MΩ,0.04,GΩ\n")]
    [InlineData("Circuit No.,R 15 s,R 60 s,R60/R15,R60/R30,Min R60\nHall,1.5,2.25,1.5,1.2,1\nOven,30,40,1.3,1.1,1\n")]
    [InlineData("№;Цепь;R15, МОм;R60, МОм\n1;Hall;1,5;2,25\n2;Oven;30;40\n")]
    [InlineData("circuit,r15KiloOhm,IR 1 min [MOhm]\nHall,1500,2.25\nOven,30000,40\n")]
    [InlineData("Test,Circuit,R_15s_MOhm,R60 (M?)\n1,Hall,1.5,2.25\n2,Oven,30,40\n")]
    public void OrdinaryFile_ReadsAsTheCleanOne(string text) => Assert.Equal(
        [("Hall", 1.5, null, 2.25), ("Oven", 30, null, 40)],
        new Sample(text).Insulation().Select(row =>
            (row.Circuit, row.Test.R15!.Value.Megaohm, row.Test.R30, Math.Round(row.Test.R60.Megaohm, 9))));

    [Theory]
    [InlineData("windows-1251", false)]
    [InlineData("cp866", false)]
    [InlineData("koi8-r", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-8", true)]
    public void CyrillicTable_IsReadInAnyEncoding(string encoding, bool mark)
    {
        InsulationRow row =
            new Sample(Sample.Encode("Цепь;R15, кОм;R60, МОм\r\nКухня;500;0,75\r\n", encoding, mark)).Insulation().Single();
        Assert.Equal(("Кухня", 0.5, 0.75), (row.Circuit, row.Test.R15!.Value.Megaohm, row.Test.R60.Megaohm));
    }

    [Fact]
    public void CleanFile_GivesNoNotes()
    {
        var sample = new Sample("meter,time,ohm,celsius\na,2025-01-01T10:00:00Z,1.250,20\n");
        Assert.Equal(1.25, sample.Loop().Single().Ohm);
        Assert.Empty(sample.Notes);
    }

    [Fact]
    public void Lines_CountTitlesBlanksAndLineEndsInCells() =>
        Assert.Equal([4, 7], new Sample("Title\n\ncircuit,r60\n\"a\nb\",1\n\n#3,2\n").Insulation().Select(row => row.Line));

    [Theory]
    [InlineData("", null, "empty")]
    [InlineData("circuit,r15,r60\n", 1, "no readings")]
    [InlineData("Report\ncircuit,r15,r600\na,1,2\n", 2, "no column for r60")]
    [InlineData("circuit,r15,r60\na,1,5,2,5\n", 2, "5 cells under 3 headings")]
    [InlineData("circuit,r15,r60\na,1.5,2.5\nb,1.5,1,250.5\n", 3, "4 cells under 3 headings")]
    [InlineData("circuit,r15,r60\na,1,2\nb;1;2\n", 3, "delimiter")]
    [InlineData("circuit,r15,r60\na,1,2\n\"b,1,2\nc,1,2\n", 3, "quotation mark")]
    [InlineData("circuit,r15,r60\n\"a,1,2\nb\",1,2\n", 2, "quotation mark")]
    [InlineData("circuit,r15,r60\na,1,\n", 2, "r60 has no value")]
    [InlineData("circuit,r15,r60\n,1,2\n", 2, "circuit has no value")]
    [InlineData("circuit,r15,r60\na,one,two\n", 2, "\"one\" is not a number")]
    [InlineData("circuit,r15,r60\na,one,two\nb,1,2\n", 2, "\"one\" is not a number")]
    [InlineData("circuit,r60 (×100 Ω)\na,1\n", 1, "not a unit")]
    [InlineData("circuit,time (s),resistance\na,15,100\na,60,150\n", 2, "one row")]
    [InlineData("circuit,r60 (xΩ)\na,1\n", 1, "not a unit")]
    public void BadLayout_IsRefusedByLineAndCause(string text, int? line, string cause) =>
        Sample.Refused(new Sample(text).Insulation, line, cause);

    [Theory]
    [InlineData("circuit,r15,r60\nSpare,,\nb,1,2\n")]
    [InlineData("circuit,r15,r60\nSpare,N/A,N/A\nb,1,2\n")]
    public void RowWithoutReadings_IsLeftOutWithANote(string text)
    {
        var sample = new Sample(text);
        Assert.Equal("b", sample.Insulation().Single().Circuit);
        sample.AssertNoted("line 2: left out");
    }

    [Theory]
    [InlineData("a,b,c\nHall,1,2\n", "circuit=A", "r60=c")]
    [InlineData("a,b,c\nHall,1,2\n", "circuit=1", "r60=3")]
    [InlineData("Hall;1;2\n", "circuit=1", "r60=3")]
    [InlineData("circuit,r60,r60\nHall,1,2\n", "r60=3")]
    [InlineData("circuit,r60,L-E (kΩ)\nHall,1,2000\n", "R60=L-E")]
    [InlineData("circuit,r60,time\nHall,2,one minute\n", "time=none")]
    public void ColumnOption_NamesAColumn(string text, params string[] columns)
    {
        InsulationRow row = new Sample(text, new() { Columns = Sample.Pairs(columns) }).Insulation().Single();
        Assert.Equal(("Hall", 2), (row.Circuit, row.Test.R60.Megaohm));
    }

    [Theory]
    [InlineData("volts=1", null, "--column names \"volts\"")]
    [InlineData("r600=late", 1, "no column for late")]
    public void ColumnOption_ThatFitsNothing_IsRefused(string column, int? line, string cause) =>
        Sample.Refused(new Sample("circuit,r60\na,1\n", new() { Columns = Sample.Pairs(column) }).Insulation, line, cause);

    [Fact]
    public void TwoColumnsOfOneName_InALog_AreRefused() =>
        Sample.Refused(new Sample("time,ohm,OHM\n2025-01-01,1,2\n").Loop, 1, "--column ohm=2 or --column ohm=3");

    [Fact]
    public void LinePastTheLimit_IsRefused() =>
        Sample.Refused(new Sample("circuit,r60\n" + new string(',', TableLimits.RowCharacters + 1)).Insulation, 2, "limit");

    [Fact]
    public void FilePastTheLimit_IsRefusedUnread()
    {
        using var scratch = new Scratch();
        using (FileStream sparse = File.Create(scratch.PathOf("huge.csv")))
        {
            sparse.SetLength(TableLimits.FileBytes + 1);
        }

        Assert.Contains(
            "limit of 2048 MB", Assert.Throws<InputException>(() => TableFile.Open(scratch.PathOf("huge.csv"))).Cause);
    }

    [Fact]
    public void LongFile_IsStreamed()
    {
        string text = "meter,time,ohm\n" + string.Concat(Enumerable.Repeat("a,2025-01-01T00:00:00Z,0.45\n", 20_000));
        using var file = TableFile.Open(new MemoryStream(Sample.Encode(text, "utf-8")), "sample");
        Assert.Equal(0.45, LoopHistory.Read(file).First().Ohm);
        Assert.InRange(file.Bytes.Position, 0, text.Length / 10);
    }
}
