using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using FireRisk.Field.Link;
using FireRisk.Meter.Monitoring;
using FireRisk.Protocol.Json;

namespace FireRisk.Cli.Commissioning;

/// <summary>The options of `meter configure` that tell a ready-made board how it is wired.</summary>
internal sealed partial class WiringOptions
{
    private const string Removed = "none";

    private readonly Option<string> _phases = new Option<string>("--phases")
    {
        Description = "A monitor's phases. Three take clamps 1 to 3.",
    }.AcceptOnlyFromAmong("1", "3");

    private readonly Option<string> _hertz =
        new Option<string>("--hertz") { Description = "A monitor's mains frequency." }.AcceptOnlyFromAmong("50", "60");

    private readonly Option<string[]> _clamps = new("--clamp")
    {
        Description = "What a monitor's clamp is round: 1=main, 2=Kitchen:32 (a circuit and its amps), 4=residual or 3=off.",
        HelpName = "N=USE",
    };

    private readonly Option<string[]> _turns = new("--turns")
    {
        Description = "A clamp's ratio, if it is not 2000 (100 A to 50 mA): 4=1000.",
        HelpName = "N=TURNS",
    };

    private readonly Option<string[]> _probes = new("--probe")
    {
        Description = "Where a temperature probe is: terminal, L1, L2, L3 or ambient; none once it is taken off.",
        HelpName = "ID=PLACE",
    };

    public WiringOptions(Command command) => Array.ForEach(All, command.Add);

    private Option[] All => [_phases, _hertz, _clamps, _turns, _probes];

    /// <summary>Checks the options, and gives what adds them to a request.</summary>
    public Action<JsonWriter> Changes(ParseResult args, MonitorSettings? wiring)
    {
        if (wiring is null)
        {
            return Array.Find(All, option => args.GetResult(option) is { Implicit: false }) is { } given
                ? throw new MeterException($"{given.Name} is for an IPEM or a CircuitSetup, and this meter is an analyser.")
                : _ => { };
        }

        Dictionary<string, string> texts = [];
        Dictionary<string, long> numbers = [];
        ReadSupply(args, wiring, texts, numbers);
        foreach (string entry in args.GetValue(_clamps) ?? [])
        {
            ReadClamp(entry, wiring, texts, numbers);
        }

        foreach (string entry in args.GetValue(_turns) ?? [])
        {
            Match match = TurnsEntry().Match(entry);
            string key = KeyOf(match, wiring, $"--turns takes a clamp's number and its turns, such as 4=1000, not \"{entry}\".");
            numbers[$"{key}Turns"] = Whole(match.Groups["turns"].Value);
        }

        if (args.GetValue(_probes) is [_, ..] probes)
        {
            texts["probes"] = Placed(probes, wiring.Probes);
        }

        return request =>
        {
            texts.ToList().ForEach(text => request.Text(text.Key, text.Value));
            numbers.ToList().ForEach(number => request.Number(number.Key, number.Value));
        };
    }

    private static void ReadClamp(
        string entry, MonitorSettings wiring, Dictionary<string, string> texts, Dictionary<string, long> numbers)
    {
        Match match = ClampEntry().Match(entry);
        string key = KeyOf(match, wiring, $"--clamp takes a number and a use, such as 1=main or 2=Kitchen:32, not \"{entry}\".");
        string use = match.Groups["use"].Value.Trim();
        string word = use.ToLowerInvariant();
        bool isCircuit = word is not (ClampSetting.Main or ClampSetting.Residual or ClampSetting.Off);
        Group amps = match.Groups["amps"];

        // A rating that was guessed would hide an overload, or invent one.
        if (isCircuit && !amps.Success)
        {
            throw new MeterException($"give the rating of {use}'s breaker too, such as --clamp \"{entry}:16\".");
        }

        if (!isCircuit && amps.Success)
        {
            throw new MeterException("only a circuit's clamp takes a rating. The main one's is given with --amps.");
        }

        texts[key] = isCircuit ? use : word;
        if (isCircuit)
        {
            double rated = PlainNumbers.Read(amps.Value);
            numbers[$"{key}MilliAmps"] = rated is >= 1 and <= 100
                ? (long)Math.Round(1000 * rated)
                : throw new MeterException($"the rating of {use} must be from 1 to 100 A.");
        }
    }

    private static string KeyOf(Match match, MonitorSettings wiring, string otherwise)
    {
        int number = match.Success ? Whole(match.Groups["number"].Value) : throw new MeterException(otherwise);
        return number >= 1 && number <= wiring.Clamps.Length
            ? ClampSetting.Key(number - 1)
            : throw new MeterException($"this board has clamps 1 to {wiring.Clamps.Length}, and no clamp {number}.");
    }

    private static string Placed(string[] entries, ProbeRoles before)
    {
        Dictionary<string, string> places = Enumerable.Range(0, before.Count).ToDictionary(before.IdAt, before.RoleAt);
        foreach (string entry in entries)
        {
            Match match = ProbeEntry().Match(entry);
            if (!match.Success)
            {
                throw new MeterException(
                    $"--probe takes an id from `firerisk meter identify` and a place, such as 0316a2795cff=L1, not \"{entry}\".");
            }

            string place = match.Groups["place"].Value;
            places[match.Groups["id"].Value.ToLowerInvariant()] =
                place.Length == 2 ? place.ToUpperInvariant() : place.ToLowerInvariant();
        }

        return string.Join(' ', places.Where(probe => probe.Value != Removed).Select(probe => $"{probe.Key}={probe.Value}"));
    }

    private static int Whole(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(?<number>[0-9]{1,2})=(?<use>.*?\S.*?)(:\s*(?<amps>[0-9.]{1,8})\s*[Aa]?)?$")]
    private static partial Regex ClampEntry();

    [GeneratedRegex("^(?<number>[0-9]{1,2})=(?<turns>[0-9]{1,6})$")]
    private static partial Regex TurnsEntry();

    [GeneratedRegex("^(?<id>[0-9a-f]{12})=(?<place>terminal|ambient|none|L[123])$", RegexOptions.IgnoreCase)]
    private static partial Regex ProbeEntry();

    // Changing the phases moves clamps 2 and 3 with them, unless --clamp says otherwise.
    private void ReadSupply(
        ParseResult args, MonitorSettings wiring, Dictionary<string, string> texts, Dictionary<string, long> numbers)
    {
        if (args.GetValue(_hertz) is { } hertz)
        {
            numbers["hertz"] = Whole(hertz);
        }

        if (args.GetValue(_phases) is not { } given || Whole(given) == wiring.Phases)
        {
            return;
        }

        numbers["phases"] = Whole(given);
        for (int clamp = 1; clamp < 3; clamp++)
        {
            texts[ClampSetting.Key(clamp)] = given == "3" ? ClampSetting.Main : ClampSetting.Off;
        }
    }
}
