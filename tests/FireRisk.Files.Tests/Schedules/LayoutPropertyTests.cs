using FireRisk.Files.Registers;
using FireRisk.Files.Sites;

namespace FireRisk.Files.Tests.Schedules;

public sealed class LayoutPropertyTests
{
    [Theory]
    [InlineData("form-british")]
    [InlineData("form-german")]
    [InlineData("imp-row-per-test")]
    [InlineData("site-register")]
    public void DamagedSheet_IsReadOrRefusedByName(string name)
    {
        string[] junk =
            ["", ",", ";", "\n", ":", "-", "'", "\"", ">", "OL", "1e308", "-1", "0", "2024", "Board:", "\n\n#", "😀", "٣", "x"];
        string sound = File.ReadAllText(CaseTests.PathOf(name));
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            string text = sound;
            for (int edits = random.Next(1, 6); edits > 0; edits--)
            {
                int at = random.Next(text.Length);
                text = text[..at] + junk[random.Next(junk.Length)] + text[Math.Min(text.Length, at + random.Next(30))..] + " ";
            }

            Exception? failure = Record.Exception(() => name == "site-register"
                ? new Sample(text).Read(file => SiteFile.Read(Register.Read(Register.Open(file))))
                : Outcome.Of(new Sample(text).Rows()));

            Assert.True(failure is null or InputException, $"Seed {seed}: {failure}\n{text}");
        }
    }

    // Only a heading in an unknown language excuses a refusal.
    [Fact]
    public void OneFailureInAnyCellOfAnyLayout_IsReported_OrTheFileIsRefusedByName()
    {
        int seeds = int.TryParse(Environment.GetEnvironmentVariable("FIRERISK_LAYOUTS"), out int more) ? more : 300;
        for (int seed = 0; seed < seeds; seed++)
        {
            var schedule = new MadeUpSchedule(seed);
            Exception? failure =
                Record.Exception(() => Assert.Equal(schedule.Expected, Outcome.Of(new Sample(schedule.Bytes).Rows())));

            bool refusedByName = schedule.HasForeignHeading && failure is InputException { File: "sample", Line: > 0 };
            Assert.True(failure is null || refusedByName, $"Seed {seed}: {failure?.Message}\n{schedule}");
        }
    }
}
