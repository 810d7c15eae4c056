using System.Text.RegularExpressions;
using FireRisk.Files.Tables.Cells;
using FireRisk.Files.Tables.Headings;
using FireRisk.Risk.Inspections;

namespace FireRisk.Files.Forms;

/// <summary>The words and signs that electricians write in place of a figure.</summary>
internal static partial class Marks
{
    private const int Longest = 40;

    private static readonly HashSet<string> Skipped = Set(
        "lim limitation limited nv nt nottested notverified notmeasured untested noaccess tbc ng np nichtgepruft nichtgemessen "
        + "неизм неизмерялось неизмерено непроводилось непроверялось");

    private static readonly HashSet<string> Inapplicable = Set("na notapplicable spare blank entf entfallt reserve резерв");

    // A tick in the Wingdings font is a ü, and a cross a û.
    private static readonly HashSet<string> Passes = Set(
        "✓ ✔ √ ☑ ✅ ü + ok okay pass passed p correct confirmed satisfactory sat good fair io inordnung bestanden richtig rechts "
        + "норма внорме соотв соответствует годен годна удовл исправен исправно ок");

    private static readonly HashSet<string> Yeses = Set("y yes true 1 j ja да есть");
    private static readonly HashSet<string> Noes = Set("n no false 0 nein нет");
    private static readonly HashSet<string> Crosses = Set("x х");
    private static readonly HashSet<string> Dittos = Set("\" '' 〃 „ ” -\"- -//- ditto dito dto asabove тоже");

    /// <summary>LIM, N/V and their like: a test that was due and was not made.</summary>
    public static bool IsSkipped(string text) => Skipped.Contains(Key(text));

    /// <summary>No result, for whatever reason.</summary>
    public static bool IsEmpty(string text) =>
        NumberText.IsMissing(text) || text is "/" or "\\" || IsSkipped(text) || Inapplicable.Contains(Key(text));

    public static bool IsPass(string text) => Passes.Contains(Key(text));

    /// <summary>Only what can mean nothing else, whichever column it is in.</summary>
    public static bool IsFail(string text) => text is "û" || FailPattern().IsMatch(Key(text));

    public static bool IsCross(string text) => Crosses.Contains(Key(text));

    public static bool IsDitto(string text) => Dittos.Contains(Key(text));

    public static bool? YesOrNo(string text)
    {
        if (Yeses.Contains(Key(text)))
        {
            return true;
        }

        return Noes.Contains(Key(text)) ? false : null;
    }

    /// <summary>The codes that stand as words of their own. In German an FI is an RCD, so it counts only at the start.</summary>
    public static IEnumerable<ObservationCode> CodesIn(string text) => text.Length < 2 ? [] : CodePattern().Matches(text)
        .Select(code => code.Groups["digit"].Value switch
        {
            "1" => ObservationCode.C1,
            "2" => ObservationCode.C2,
            "3" => ObservationCode.C3,
            _ => ObservationCode.FI,
        }).Distinct();

    private static string Key(string text) => text switch
    {
        "" or { Length: > Longest } => "",
        "ü" => text,
        _ when !text.Any(char.IsLetterOrDigit) => text.Trim('\uFE0F', ' '),
        _ => Heading.Plain(text),
    };

    private static HashSet<string> Set(string words) => [.. words.Split(' ')];

    [GeneratedRegex(
        "^(?:[✗✘✕✖×☒❌]|fail(?:ed|s|ure)?|faulty?|unsat(?:isfactory)?|unsafe|incorrect|reversed?|defect(?:ive)?|no?t?ok|nio|oc|sc"
        + "|open(?:circuit)?|short(?:ed|circuit)?|notrip|dnt|(?:didnot|doesnot|fail(?:ed|s)to)trip|falsch|defekt|mangel(?:haft)?"
        + "|fehler(?:haft)?|nicht(?:ok|io|inordnung|bestanden|ausgelost)|lostnichtaus|unterbrochen|несоотв.*|негод(?:ен|на)"
        + "|неуд.*"
        + "|невнорме|неисправ.*|несработал.?|брак|обрыв|кз)$")]
    private static partial Regex FailPattern();

    [GeneratedRegex(
        @"(?<![\p{L}0-9])(?:[CcСс]|[Cc]ode ?C?)-?(?<digit>[123])(?![\p{L}0-9]|[.,][0-9])|(?:^|[,;/(] ?)F/?I(?:$|[:,;/)]| [-–])")]
    private static partial Regex CodePattern();
}
