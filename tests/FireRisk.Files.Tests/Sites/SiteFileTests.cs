using FireRisk.Files.Fll;
using FireRisk.Files.Sites;
using FireRisk.Risk.Assessments;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Tests.Sites;

public sealed class SiteFileTests
{
    private const string Cable = "circuits: [{ name: c, breaker: B16, cable: ";
    private const string Device = "protection: { devices: [{ name: relay, probability: 0.1";

    [Fact]
    public void SmallSite_IsTenLinesAtMost_ThanksToDefaults()
    {
        string path = Repository.PathOf("examples/sites/flat.yaml");

        Place sockets = SiteFile.Read(path).PlaceOf("flat-1", "Sockets")!;

        Assert.InRange(File.ReadAllLines(path).Length, 1, 10);
        Assert.Equal(("Flat 1 / sockets", 16, "flat-1"), (sockets.Name, sockets.RatedAmps, sockets.UpstreamMeter));
        Assert.Equal(new CableSection("section 1", 30, 2.5), sockets.Circuit!.Sections.Single());
    }

    [Fact]
    public void Settings_OfABuilding_GoBeforeTheSites()
    {
        Site site = SiteFile.Parse(
            "settings: { volts: 120, rated_amps: 20 }\nbuildings: [{ name: A, settings: { volts: 240 } }, { name: B }]", "site");

        Assert.Equal([(240, 20), (120, 20)], site.Buildings.Select(each => (each.Settings.Volts, each.Settings.RatedAmps)));
    }

    [Fact]
    public void EverySetting_IsInTheManual()
    {
        string manual = File.ReadAllText(Repository.PathOf("docs/site.md"));

        Assert.All(SettingsReader.Keys, key => Assert.Contains($"`{key}`", manual));
    }

    [Theory]
    [InlineData("c16", "C16")]
    [InlineData("С 16 A", "C16")]
    [InlineData("fuse 63", "gG63")]
    [InlineData("{ amps: 25, curve: [[40, 100], [400, 0.01]] }", "In=25")]
    public void Breaker_IsReadAsItIsMarked(string marking, string name) => Assert.Equal(
        name, Board($"circuits: [{{ name: c, breaker: {marking} }}]").Buildings[0].Boards[1].Circuits[0].Breaker.Name);

    [Theory]
    [InlineData("ratedamps: 16", "unknown key 'ratedamps'")]
    [InlineData("name: again", "'name' is given twice")]
    [InlineData("rated_amps: 16 A", "no unit")]
    [InlineData("rated_amps: .nan", "a number")]
    [InlineData("rated_amps: -1", "from 0.5 to 6300")]
    [InlineData("rated_amps:", "not empty")]
    [InlineData("rcd: perhaps", "true or false")]
    [InlineData("room: Attic", "there is no room 'Attic'")]
    [InlineData("meter: m-1", "the meter 'm-1' is already on line 4")]
    [InlineData("meter: flat/1", "a meter's id")]
    [InlineData("fed_by: Nowhere", "there is no board 'Nowhere'")]
    [InlineData("fed_by: Second", "cycle: Second ← Second")]
    [InlineData("via: riser", "'fed_by', which is missing")]
    [InlineData("circuits: [{ name: main, breaker: B16 }]", "another name")]
    [InlineData("circuits: [{ name: c }]", "'breaker' is missing")]
    [InlineData("circuits: [{ name: c, breaker: X16 }]", "not 'X16'")]
    [InlineData("circuits: [{ name: c, breaker: B16, phases: 2 }]", "1 or 3")]
    [InlineData("circuits: [{ name: c, breaker: { amps: 16, curve: [[90, 1], [50, 9]] } }]", "amps must rise")]
    [InlineData(Cable + "{ metres: 9, mm2: 2,5 } }]", "decimals with a point")]
    [InlineData(Cable + "{ metres: 9, mm2: 2.5, metal: steel } }]", "copper or aluminium")]
    [InlineData("measured: { overload_minutes: [5] }", "'days' is missing")]
    [InlineData("measured: { days: 1, overload_minutes: [1000, 1000] }", "last longer than 'days'")]
    [InlineData("measured: { days: 1, raised_contact_minutes: }", "[] for none")]
    [InlineData("measured: { insulation: { r15: 1 } }", "'r60' is missing")]
    [InlineData("protection: { devices: [{ name: relay, probability: 1.2 }] }", "from 0 to 1, not '1.2'")]
    [InlineData(Device + " }], fails_when: { any: [fuse] } }", "there is no device 'fuse'")]
    [InlineData(Device + " }, { name: fuse, probability: 0 }], fails_when: fuse }", "'relay' is not used")]
    [InlineData(Device + " }], fails_when: { at_least: 2, of: [relay] } }", "from 1 to 1")]
    [InlineData(Device + ", model: relay, online: { supply: 100 } }] }", "'ripple' is missing")]
    [InlineData(Device + ", model: relay, online: { supply: 1, ripple: 1, imbalance: 1 } }] }", "from 20 to 200")]
    [InlineData(Device + ", model: own.fll }] }", "cannot be opened from here")]
    [InlineData("circuits: !include more.yaml", "tag '!include' is not supported")]
    [InlineData("circuits: *usual", "names no anchor")]
    [InlineData("circuits: &own [*own]", "names no anchor")]
    [InlineData("\u00A0\u00A0rcd: true", "no-break space")]
    [InlineData("rcd:\u00A0true", "no-break space")]
    [InlineData("rcd: true: yes", "not valid YAML")]
    public void BadBoard_IsRefusedByLineAndName(string entry, string cause) => Refusals.Names(() => Board(entry), 6, cause);

    [Theory]
    [InlineData("version: 2\nfloors: 3", 1, "Upgrade")]
    [InlineData("version: 1\nbuildings:\n\t- name: A\n\t\taddress: B", 3, "with a tab")]
    [InlineData("version: 1", 1, "'buildings' is missing")]
    [InlineData("buildings: []\ntime_zone: Atlantis", 2, "time zone")]
    [InlineData("buildings: []\n---\nbuildings: []", 2, "second YAML document")]
    [InlineData("buildings:\n- name: A\n- name: a", 3, "already on line 2")]
    [InlineData("buildings:\n- name: A\n  rooms: [{ name: Hall, fuel: 50 }]", 3, "'fuel' must be from 0 to 1")]
    [InlineData("buildings:\n- name: A\n  boards:\n  - { name: X, fed_by: Y }\n  - { name: Y, fed_by: X }", 4, "X ← Y ← X")]
    [InlineData("buildings:\n- name: A\n  shock: { earthing_fails: 2 }", 3, "from 0 to 1")]
    public void BadSite_IsRefusedByLineAndName(string text, long line, string cause) =>
        Refusals.Names(() => SiteFile.Parse(text, "site.yaml"), line, cause);

    [Fact]
    public void NestingAndAliases_PastTheLimits_AreRefused()
    {
        IEnumerable<string> doublings = Enumerable.Range(1, 30).Select(n => $"&a{n} [*a{n - 1}, *a{n - 1}]");

        Refusals.Names(() => SiteFile.Parse($"[&a0 x, {string.Join(", ", doublings)}]", "site"), 1, "5000000 values");
        Refusals.Names(() => SiteFile.Parse(new string('[', 100_000), "site"), 1, "40 levels");
    }

    [Fact]
    public void OwnFuzzyModel_IsReadFromBesideTheSite()
    {
        using var scratch = new Scratch();
        scratch.Write("own.fll", FllFile.BuiltInText("relay").Replace("ripple", "hum"));
        string site =
            scratch.Write("site.yaml", Text(Device + ", model: own.fll, online: { supply: 100, hum: 50, imbalance: 50 } }] }"));

        Assert.InRange(SiteFile.Read(site).Buildings[0].Boards[1].Protection!.Devices[0].ConditionOn(default, 1)!.Value, 0, 0.2);
    }

    [Theory]
    [InlineData("estate.yaml")]
    [InlineData("workshop.yaml")]
    public void DamagedSite_IsAssessedOrRefused_AndNeverCrashes(string example) => Refusals.Survives(
        File.ReadAllText(Repository.PathOf($"examples/sites/{example}")),
        text => Assert.All(
            SiteFile.Parse(text, "site").Buildings.Select(building => Assessment.Of(building, default)).OfType<Assessment>(),
            assessment => Assert.All(assessment.Remedies, remedy => Assert.InRange(remedy.Removed, 0, assessment.Risk + 1e-12))));

    private static Site Board(string entry) => SiteFile.Parse(Text(entry), "site.yaml");

    /// <summary>The entry is the second board's, on line 6.</summary>
    private static string Text(string entry) => $$"""
        buildings:
          - name: House
            boards:
              - { name: First, meter: m-1 }
              - name: Second
                {{entry}}
        """;
}
