using FireRisk.Service.Assessments;
using FireRisk.Service.Editing;
using FireRisk.Service.Estate;
using FireRisk.Testing.Servers;

namespace FireRisk.Service.Tests.Assessments;

[Collection(nameof(OnePostgreSql))]
public sealed class RankingTests(PostgreSql postgres)
{
    private const string Site = """
        buildings:
          - { name: Plot }
          - { name: Barn, boards: [{ name: Board }] }
          - { name: House, boards: [{ name: Board, meter: m1 }] }
        """;

    // Of a board with no history of its joints or its load, and of one with sound joints: 1 − e^(−2λt) and 1 − e^(−λt).
    private const double Unwatched = 0.017367, HalfWatched = 0.008722;

    [SkippableTheory, BothSetUps]
    public async Task Ranking_FollowsReadingsTheClockAndTheSite(SetUp setUp)
    {
        await using Installation site = await Installation.StartAsync(setUp, postgres);
        BuildingRanking ranking = site.Get<BuildingRanking>();
        Task RanksAsync(params (string, double?)[] expected) => Eventually.Holds(() => ranking.WorstFirst().Items
            .Select(each => (each.Building, each.Risk is { } risk ? Math.Round(risk, 6) : (double?)null))
            .SequenceEqual(expected));

        site.Get<SiteImport>().Run(Site);
        site.Get<MeterRegistry>().Add("m1");
        await RanksAsync(("Barn", Unwatched), ("House", Unwatched), ("Plot", null));
        Assert.Equal("House", ranking.WorstFirst([site.Host.Building("House")]).Items.Single().Building);

        site.Host.Import("m1", Sample.History(site.Now, 60));
        await RanksAsync(("Barn", Unwatched), ("House", HalfWatched), ("Plot", null));

        site.Host.Clock.Advance(TimeSpan.FromDays(4));
        await RanksAsync(("Barn", Unwatched), ("House", Unwatched), ("Plot", null));

        site.Get<SiteImport>().Run(Site.Replace("Barn", "Shed"));
        await RanksAsync(("House", Unwatched), ("Shed", Unwatched), ("Plot", null));

        site.Get<SiteImport>().Run("buildings: []", options: new SiteImportOptions { Retire = true });
        await RanksAsync();
    }
}
