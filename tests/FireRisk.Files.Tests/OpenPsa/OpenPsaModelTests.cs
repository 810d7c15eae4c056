using FireRisk.Files.OpenPsa;
using FireRisk.Risk.FaultTrees;

namespace FireRisk.Files.Tests.OpenPsa;

public sealed class OpenPsaModelTests
{
    private const string A = "<basic-event name='a'/>", B = "<event name='b'/>", C = "<event name='c' type='basic-event'/>";
    private const string Tenth = "<float value='0.1'/>", Time = "<system-mission-time/>";

    // With a = 0.1, b = 0.2 and c = 0.3.
    [Theory]
    [InlineData($"<and>{A}{B}</and>", 0.02)]
    [InlineData($"<or>{A}{B}</or>", 0.28)]
    [InlineData($"<or>{A}{A}</or>", 0.1)]
    [InlineData($"<atleast min='2'>{A}{B}{C}</atleast>", 0.098)]
    [InlineData($"<not>{A}</not>", 0.9)]
    [InlineData($"<xor>{A}{B}</xor>", 0.26)]
    [InlineData($"<nand>{A}{B}</nand>", 0.98)]
    [InlineData($"<nor>{A}{B}</nor>", 0.72)]
    [InlineData($"<iff>{A}{B}</iff>", 0.74)]
    [InlineData($"<imply>{A}{B}</imply>", 0.92)]
    [InlineData($"<cardinality min='1' max='1'>{A}{B}{C}</cardinality>", 0.398)]
    [InlineData($"<and>{A}<or>{A}{B}</or></and>", 0.1)]
    [InlineData($"<and>{A}<house-event name='on'/></and>", 0.1)]
    [InlineData($"<and>{A}<house-event name='unset'/></and>", 0)]
    [InlineData($"<or>{A}<constant value='true'/></or>", 1)]
    [InlineData(A, 0.1)]
    public void Formula_HasItsProbability(string formula, double probability) =>
        Assert.Equal(probability, Solve(Model(formula)), 1e-12);

    // At 100 hours.
    [Theory]
    [InlineData($"<exponential><float value='1e-2'/>{Time}</exponential>", 0.63212056)]
    [InlineData("<exponential><parameter name='rate'/><int value='200'/></exponential>", 0.86466472)]
    [InlineData($"<Weibull><int value='50'/><int value='2'/><int value='50'/>{Time}</Weibull>", 0.63212056)]
    [InlineData($"<GLM><int value='0'/><float value='0.005'/><float value='0.005'/>{Time}</GLM>", 0.31606028)]
    [InlineData($"<periodic-test>{Tenth}<int value='40'/><int value='10'/>{Time}</periodic-test>", 0.63212056)]
    [InlineData($"<div><sub><int value='1'/>{Tenth}</sub><int value='3'/></div>", 0.3)]
    [InlineData($"<uniform-deviate>{Tenth}<float value='0.2'/></uniform-deviate>", 0.15)]
    public void Expression_HasItsValue(string expression, double probability) =>
        Assert.Equal(probability, Solve(Model(A, expression)), 1e-8);

    [Theory]
    [InlineData("<gate name='top'/>", Tenth, "", 2, "cycle: top → top")]
    [InlineData("<gate name='g'/>", Tenth, "<define-gate name='g'><gate name='top'/></define-gate>", 4, "top → g → top")]
    [InlineData(A, "<parameter name='p'/>", "<define-parameter name='p'><parameter name='p'/></define-parameter>", 4, "p → p")]
    [InlineData("<gate name='pump'/>", Tenth, "", 2, "the gate 'pump' is not defined")]
    [InlineData(A, "<parameter name='lambda'/>", "", 3, "the parameter 'lambda' is not defined")]
    [InlineData("<gate name='a'/>", Tenth, "", 2, "line 3 defines a basic event")]
    [InlineData(A, "<float value='1.5'/>", "", 3, "'a' is 1.5, which is outside 0..1")]
    [InlineData(A, "<float value='-0.1'/>", "", 3, "outside 0..1")]
    [InlineData(A, "<float value='0,1'/>", "", 3, "not '0,1'")]
    [InlineData(A, "<float value='NaN'/>", "", 3, "not 'NaN'")]
    [InlineData(A, "", "", 3, "'a' has no probability")]
    [InlineData(A, $"<exponential><int value='-1'/>{Time}</exponential>", "", 3, "negative")]
    [InlineData(A, $"<exponential><parameter name='yearly'/>{Time}</exponential>", "", 3, "'yearly' is in years-1")]
    [InlineData(A, "<histogram/>", "", 3, "<histogram> is not supported")]
    [InlineData(A, Tenth, "<define-basic-event name='idle'><int value='2'/></define-basic-event>", 4, "'idle' is 2")]
    [InlineData(A, Tenth, $"<define-gate name='a'>{B}</define-gate>", 4, "'a' is already defined on line 3")]
    [InlineData(A, Tenth, "<define-CCF-group name='pumps' model='MGL'/>", 4, "<define-CCF-group> is not supported")]
    [InlineData($"<pand>{A}{B}</pand>", Tenth, "", 2, "<pand> is not supported")]
    [InlineData($"<and ordered='true'>{A}{B}</and>", Tenth, "", 2, "attribute 'ordered'")]
    [InlineData($"<or min='2'>{A}{B}</or>", Tenth, "", 2, "attribute 'min'")]
    [InlineData(A, $"<float value='0.1'>{Tenth}</float>", "", 3, "takes 0 element")]
    [InlineData($"<atleast min='3'>{A}{B}</atleast>", Tenth, "", 2, "from 1 to its 2 inputs")]
    [InlineData($"<atleast min='2'>{A}{A}{B}</atleast>", Tenth, "", 2, "lists 'a' twice")]
    [InlineData($"<not>{A}{B}</not>", Tenth, "", 2, "takes 1 element")]
    [InlineData("<or/>", Tenth, "", 2, "at least 1")]
    [InlineData("<or>a b</or>", Tenth, "", 2, "holds text")]
    [InlineData($"<or>{A}</and>", Tenth, "", 2, "not valid XML")]
    public void BadModel_IsRefusedByLineAndName(string formula, string expression, string more, long line, string cause) =>
        Refusals.Names(() => Parse(Model(formula, expression, more)), line, cause);

    [Fact]
    public void ExternalEntity_IsNeverLoaded()
    {
        using var scratch = new Scratch();
        string doctype = $"<!DOCTYPE opsa-mef [<!ENTITY p SYSTEM '{new Uri(scratch.Write("p.xml", Tenth))}'>]>";

        Refusals.Names(() => Parse(doctype + Model(A, "&p;")), 3, "Entities are never loaded");
    }

    [Fact]
    public void Nesting_PastTheLimit_IsRefused() =>
        Refusals.Names(() => Parse(Model(string.Concat(Enumerable.Repeat("<not>", 100_000)))), 2, "limit of 500");

    [Theory]
    [InlineData(1_000_000, "characters in one tag")]
    [InlineData(200, "attributes")]
    public void ElementWithEndlessAttributes_IsRefused(int count, string cause) => Refusals.Names(
        () => Parse(Model($"<and {string.Concat(Enumerable.Range(0, count).Select(i => $"a{i}='' "))}/>")), 2, cause);

    [Fact]
    public void PrivateName_HidesAPublicOne_OnlyInItsComponent() => Assert.Equal(0.05, Solve(Model(
        $"<and>{A}<gate name='tree.part.g'/></and>",
        more: $"""
            <define-component name='part' role='private'>
            <define-gate name='g'>{A}</define-gate><define-basic-event name='a'><float value='0.5'/></define-basic-event>
            </define-component>
            """)), 1e-12);

    [Fact]
    public void EventTree_MultipliesItsBranches_AndSumsEachSequencesPaths()
    {
        static string Path(string state, double probability, string then) => FormattableString.Invariant(
            $"<path state='{state}'><collect-expression><float value='{probability}'/></collect-expression>{then}</path>");
        const string Safe = "<sequence name='safe'/>", Fire = "<sequence name='fire'/>";
        string second = $"<fork functional-event='F'>{Path("works", 0.6, Safe)}{Path("fails", 0.4, Fire)}</fork>";

        OpenPsaModel model = Parse($"""
            <opsa-mef><define-event-tree name='tree'>
            <define-functional-event name='E'/><define-functional-event name='F'/>
            <define-sequence name='safe'/><define-sequence name='fire'/>
            <initial-state>
            <fork functional-event='E'>{Path("works", 0.9, Safe)}{Path("fails", 0.1, second)}</fork>
            </initial-state>
            </define-event-tree></opsa-mef>
            """);

        Assert.Equal(
            [("safe", 0.96), ("fire", 0.04)],
            model.EventTrees.Single().Sequences().Select(each => (each.Name, Math.Round(each.Probability, 12))));
    }

    [Theory]
    [InlineData("<branch name='after-D'/>", "<branch name='after-A'/>", "cycle: after-A → after-B → after-C → after-A")]
    [InlineData("<sequence name='shock'/>", "<sequence name='death'/>", "the sequence 'death' is not defined")]
    [InlineData("functional-event='E'", "functional-event='F'", "the functional event 'F' is not defined")]
    [InlineData("<sequence name='shock'/>", "<if/><sequence name='shock'/>", "<if> is not supported")]
    public void BadEventTree_IsRefusedByLineAndName(string old, string changed, string cause)
    {
        string text = Example("event-tree.xml").Replace('"', '\'');
        long line = 1 + text[..text.IndexOf(old, StringComparison.Ordinal)].Count(letter => letter == '\n');

        Refusals.Names(() => Parse(text.Replace(old, changed), Example("earthing-fault-tree.xml")), line, cause);
    }

    [Fact]
    public void DamagedModel_IsReadOrRefused_AndNeverCrashes() => Refusals.Survives(
        Example("event-tree.xml"), text => _ = Parse(text, Example("earthing-fault-tree.xml")).EventTrees[0].Sequences());

    private static string Example(string name) => File.ReadAllText(Repository.PathOf($"examples/shock/{name}"));

    private static OpenPsaModel Parse(params string[] texts) =>
        OpenPsaModel.Parse([.. texts.Select(text => ("model.xml", text))], 100);

    private static double Solve(string text) => FaultTree.Solve(Parse(text).Tops.Single()).Probability;

    /// <summary>The formula is on line 2, a's expression on line 3, and the rest on line 4.</summary>
    private static string Model(string formula, string expression = Tenth, string more = "") => $"""
        <opsa-mef><define-fault-tree name='tree'>
        <define-gate name='top'><label>The top event</label>{formula}</define-gate>
        <define-basic-event name='a'>{expression}</define-basic-event>
        {more}
        </define-fault-tree><model-data>
        <define-basic-event name='b'><float value='0.2'/></define-basic-event>
        <define-basic-event name='c'><float value='0.3'/></define-basic-event>
        <define-house-event name='on'><constant value='true'/></define-house-event><define-house-event name='unset'/>
        <define-parameter name='rate' unit='hours-1'><float value='0.01'/></define-parameter>
        <define-parameter name='yearly' unit='years-1'><float value='0.01'/></define-parameter>
        </model-data></opsa-mef>
        """;
}
