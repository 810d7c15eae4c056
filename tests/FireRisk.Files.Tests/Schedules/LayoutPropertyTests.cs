namespace FireRisk.Files.Tests.Schedules;

public sealed class LayoutPropertyTests
{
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
