using System.Text.RegularExpressions;

namespace FireRisk.Files.Forms;

/// <param name="Rank">Of several headings for one entry, the lowest is read.</param>
/// <param name="Weak">The heading above it, or the cells below it, may show that it is something else.</param>
/// <param name="LimitOf">The result whose limit it seems to state, unless its cells show that it is that result.</param>
internal sealed record Meaning(Entry Entry, int Rank, bool Weak, Entry? LimitOf);

/// <summary>
/// What headings mean, in English, German and Russian. The first rule that fits decides. Patterns are for
/// <see cref="HeadingWords"/>, which has no accents: ü is u, and й is и.
/// </summary>
internal static class Vocabulary
{
    private const string Filler =
        "name|no|nr|number|ref|reference|id|code|designation|of|the|bezeichnung|наименование|номер|название";
    private const string Number = "no|nr|num|number|ref|reference|id|pos|номер";
    private const string Circuit = "circuit|cct|ckt|stromkreis|circuito|цеп[ьи]|лини[яи]|групп[аы]";
    private const string Rcd = @"\b(?:rcd|rcbo|rccb|fi|узо|диф\w*|fehlerstrom\w*|residual|earth leakage)\b";
    private const string Allowed =
        @"\b(?:permi\w+|allow\w+|limit|required|acceptable|tabulated|zul\w*|soll\w*|grenzwert|mindest\w*"
        + @"|допуст\w*|норм[аы]|нормир\w*|расчет\w*)\b";

    private const string Max = @"\b(?:max|maximum|макс\w*)\b";
    private const string Measured = @"\b(?:meas\w*|actual|recorded|gemessen\w*|измерен\w*)\b";
    private const string Insulation =
        @"\b(?:ir|r ?iso|r ?ins|ins|iso|insul\w*|isol\w*|megger|meg ?ohms?|megaohms?|rиз\w*|r из|изол\w*)\b";
    private const string Impedance = @"\b(?:z|loop|r ?loop|z ?loop|impedance|schleife\w*|петл\w+)\b";
    private const string Zs = @"\b(?:z ?s|z ?sch\w*|efli|elli|earth (?:fault )?loop|schleifen\w+|z ?l ?pe)\b";
    private const string Earth = @"\b(?:pe|e|earth|cpc|lpe|le)\b";
    private const string Ms = @"\b(?:ms|msec|мс|time|zeit|t ?a|auslosezeit|ausl zeit|время|trip|disconnection)\b";
    private const string Five = @"\b(?:5 ?x?|x 5|five) ?(?:i|iδ|iδn|idn|in|times)?\b";
    private const string Size = @"\b(?:mm 2|mm|мм 2|csa|size|querschnitt|сечение|cross section\w*)\b";
    private const string Device = @"\b(?:ocpd|cpd|mcb|breaker|fuse|(?:protective|overcurrent) device|protection|curve|bs(?: en)?"
        + @"|schutzorgan|schutzeinrichtung|sicherung|charakteristik|автомат\w*|аппарат\w* защиты|характеристика)\b";

    private const string Ohms = @"(?:ω|ohms?|ом)\b";

    private static readonly List<(Regex Pattern, Meaning Meaning)> Rules = [];

    static Vocabulary()
    {
        Places();
        Visit();
        NotJudged();
        Results();
        Equipment();
        Vague();
    }

    public static Meaning? Of(string words) =>
        words.Length == 0 ? null : Rules.Find(rule => rule.Pattern.IsMatch(words)).Meaning;

    private static void Places()
    {
        Add(Entry.BuildingId, "^fire risk building id$");
        Add(Entry.BoardId, "^fire risk board id$");
        Add(Entry.CircuitId, "^fire risk circuit id$");
        Add(Entry.BuildingReference, "^(?:building|block) (?:ref|reference|uprn)$");
        Add(Entry.Building, Named("building|block|gebaude|haus|здани[ея]|корпус|дом"));
        Add(Entry.Building, Named("site|property|premises|house|scheme|estate|liegenschaft|objekt|standort"));
        Add(Entry.Address, Named("(?:\\w+ )?address(?: line 1)?|street|adresse|anschrift|stra(?:ss|ß)e|адрес(?: объекта)?"));
        Add(Entry.Dwelling, Named("flat|apartment|apt|dwelling|wohnung|wohneinheit|we|квартир[аы]|кв"));
        Add(Entry.Board, Named(
            @"(?:(?:distribution|dist|fuse|switch) ?)?board|d ?b|cu|consumer unit|panel|uv|\w*verteil(?:er|ung)|\w*щит\w*"));
        Add(Entry.CircuitMeter, Named("circuit meter"));
        Add(Entry.Meter, Named("meter|zahler|счетчика?"));
        Add(Entry.Reference, "^(?:uprn|(?:asset|property) (?:ref|reference|no|number|id|code|tag)|inventar ?(?:nr|nummer))$");
        Add(Entry.Circuit, $"^(?:{Circuit}) ?(?:description|designation|name|title|bezeichnung)\\b|^ziel ?bez|^наименование ");
        Add(Entry.Way, $"^(?:{Circuit}) (?:{Number})\\b|^(?:{Number}) (?:{Circuit})$|{Named("way")}");
        Add(Entry.Circuit, $"^(?:{Circuit})$");
        Add(Entry.Circuit,
            "^(?:description|designation|bezeichnung|beschreibung|verbraucher|наименование|назначение)(?: of circuit)?$");
        Add(Entry.Way, "^(?:(?:lfd )?(?:no|nr|pos|position|ref|item(?: no)?|bmk)|(?:no |n )?п п)$");
    }

    private static void Visit()
    {
        Add(Entry.NextDue, @"\b(?:next|due|retest by|expir\w+|nachste\w*|следующ\w+)\b");
        Add(Entry.Calibration, "^calibration(?: id)?$");
        Add(Entry.Instrument, @"\b(?:instruments?|(?:tester|mft) (?:model|serial|id|no|used)|(?:mess|pruf)gerat\w*)\b");
        Add(Entry.Inspector, @"\b(?:inspector|(?:tested|inspected) by|engineer|electrician|technician|operator|contractor|prufer"
            + @"|gepruft (?:von|durch)|исполнитель|проверил|испытал)\b|^tester(?: name)?$");
        Add(Entry.Ignored, @"\b(?:calibrat\w+|install\w+|print\w*|issued?) (?:date|on)\b|^time (?:estimated|zone)$");
        Add(Entry.Time, "^(?:(?:test|local) )?(?:time ?stamp|date ?(?:and )?time|datum (?:und )?zeit|дата (?:и )?время|ts|epoch"
            + @"|unix(?: ?time)?|last changed|when|recorded|(?:measured|tested) at|uhrzeit|zeitstempel|heure|hora)\b(?!.*ω)");
        Add(Entry.Date, @"\b(?:date|\w*datum|дата|fecha|tested on|gepruft am)\b|^tested$");
        Add(Entry.Remarks,
            @"^(?:remarks?|comments?|notes?|observations?|defects?|findings?|bemerkung\w*|mangel|примечани\w+|замечани\w+)\b"
            + "(?! (?:code|class))");
    }

    private static void NotJudged()
    {
        Add(Entry.Ignored,
            @"\br (?:15|30|60|600) r (?:15|30|60)\b|\b(?:k ?abs|k ?pol|dar|pi|ratio|absorption|polari[sz]ation|q ?c"
            + @"|uncertainty|коэф\w*|к ?абс|humidity|feuchte|влажность|capacit\w+|ze|z ?db|ipf|pfc|psc+|pefc|ik|k a|ka|points"
            + @"|method)\b");
        Add(Entry.Ignored, $@"{Zs}.* (?:at|of) (?:the )?(?:db|board|origin)\b");
        Add(Entry.Ignored, $@"^(?=.*(?:{Rcd}|{Ms}|\b(?:x|iδn?)\b))(?=.*\b(?:1 2|0 5|half|ramp)\b)(?!.*{Insulation})");
        Add(Entry.Ignored, $"^(?=.*{Ms})(?=.*(?:{Allowed}|{Max}))(?!.*(?:{Zs}|{Measured}))", limitOf: Entry.RcdMs);
        Add(Entry.TestVolts, $@"(?:voltage|spannung|напряжение|\bu ?(?:iso|mess)\b|(?<![0-9] )\b(?:volts|v)\b)(?!.*{Ohms})");
        Add(Entry.MaxZs, $"^(?=.*(?:{Zs}|{Impedance}))(?:(?=.*{Allowed})|(?=.*{Max})(?!.*{Measured}))");
        Add(Entry.Ignored, $@"^(?=.*{Allowed})(?=.*(?:{Insulation}|{Ohms}|\br 60\b))", limitOf: Entry.R60);
        Add(Entry.Ignored, Allowed);
    }

    private static void Results()
    {
        Add(Entry.Polarity, @"\b(?:polarity|polaritat|полярность)\b|^pol$");
        Add(Entry.AfddTest, @"\bafdd\b.*\b(?:test\w*|button|operation|result)\b");
        Add(Entry.Afdd, @"\bafdd\b");
        Add(Entry.RcdButton, @"\b(?:button|pruftaste|кнопк\w+)\b");
        Add(Entry.R1R2, @"\br ?1 r ?2\b|\br 1 2\b");
        Add(Entry.Loop, @"\b(?:z ?n|z ?i|z ?line|z ?l ?n|netz\w*(?:impedanz|widerstand)|line impedance|фаза (?:нуль|ноль|0))\b");
        Add(Entry.Loop, $@"^(?=.*(?:{Impedance}|{Zs}))(?=.*\b(?:l (?:[123] )?n|ln|neutral)\b)");
        Add(Entry.Zs, $"{Zs}|^(?=.*{Impedance})(?=.*{Earth})");
        Add(Entry.RcdMs5, $@"^(?=.*{Five})(?=.*(?:{Rcd}|\b(?:ms|мс|iδn?|idn)\b))|^(?:5 x|x 5)(?: i n?)?$");
        Add(Entry.RcdMs,
            $@"^(?=.*(?:{Rcd}|\b(?:iδn?|idn)\b))(?=.*(?:{Ms}|\b(?:1 x|x 1)\b))|\b(?:trip|tripping|operating|disconnection) time"
            + @"|auslosezeit|время срабатывания|^t ?a ms$|^(?:1 x|x 1)(?: i n?)?(?: ms)?$");
        Timed(Entry.R15, 15);
        Timed(Entry.R30, 30);
        Timed(Entry.R600, 600);
        Timed(Entry.R60, 60);
        Add(Entry.R60, Insulation);
        Add(Entry.Continuity,
            @"\b(?:continuity|r ?low?|r ?pe|durchgang\w*|schutzleiter\w*|непрерывн\w+|металлосвяз\w+)\b|\br ?[12n]\b");
        Add(Entry.Loop, $"{Impedance}(?<!\\bz)");
        Add(Entry.Code, @"^(?:(?:observation|defect|eicr|fault|classification) )?(?:codes?|classification|class)(?: c 1.*)?$");
        Add(Entry.Overall,
            @"^(?:(?:overall|test) )?(?:pass fail|p f|pass|outcome|verdict|status|satisfactory|ok|i o|bewertung|заключение"
                + @"|вывод\w*)\b");
        Add(Entry.Celsius, @"\b(?:celsius|temp\w*|ambient|fahrenheit|millicelsius|deg ?[cf]|темп\w*)\b|^(?:t ?[cfk]|c)$");
    }

    private static void Equipment()
    {
        Add(Entry.Value, $@"^{HeadingWords.Pair}(?:$| [mмkкg]? ?{Ohms})", weak: true);
        Add(Entry.BoardRcd, $@"^(?:board|main|incom\w+) {Rcd}");
        Add(Entry.RcdType, $@"{Rcd}.*\b(?:type?|art|тип)\b|^тип узо");
        Add(Entry.Ignored, $@"{Rcd}.*\b(?:bs|(?<!m )a|(?<!м )а)\b");
        Add(Entry.RcdMilliAmps, $@"{Rcd}.*\b(?:m ?a|м ?а|rating|sensitivity)\b|\b(?:i ?δ ?n|idn)\b");
        Add(Entry.Rcd, $"^{Rcd}");
        Add(Entry.MainAmps,
            @"^(?:main (?:fuse|switch|breaker)|incomer|cut ?out|supply fuse|board rating|rated amps|vorsicherung|вводнои)\b");
        Add(Entry.FedBy,
            @"^(?:(?:fed|supplied) (?:from|by)|parent(?: board)?|upstream(?: board)?|gespeist (?:von|aus)|питание от)$");
        Add(Entry.Via, "^(?:via|fed via|feeding circuit|supply circuit)$");
        Add(Entry.Earthing,
            @"^(?:earthing|earth(?:ing)? (?:system|type)|netzform|netzsystem|(?:система|тип) заземления|заземление)\b");
        Add(Entry.CircuitPhases, "^(?:circuit phases|poles)$");
        Add(Entry.EarthMm2, $@"^(?=.*{Size})(?=.*\b(?:cpc|earth|pe)\b)");
        Add(Entry.Mm2, Size);
        Add(Entry.Metres, @"\b(?:length|metres|meters|\w*lange|длина)\b");
        Add(Entry.Metal, @"\b(?:metal|material|материал)\b");
        Add(Entry.Ring, "^(?:ring(?: final)?(?: circuit)?|circuit type|ring (?:or )?radial)(?: y n)?$");
        Add(Entry.Ignored,
            @"\b(?:wiring|cable|kabel|leitung\w*) (?:type?|art)\b|\btype of (?:wiring|cable)|^(?:kabel|leitung)|^марка\b");
        Add(Entry.Amps, @"\b(?:rating|rated current|nennstrom|номинал\w*(?: ток)?|i ?n a|i ном)\b|^(?:in|amps|a|а)$"
            + $@"|{Device}.*\b(?:in|amps|(?<![mkмк] )[aа])$", weak: true);
        Add(Entry.Device, $"{Device}|^(?:device(?: type)?|type?|art|тип)$", weak: true);
    }

    // What only its unit, its cells or its neighbours can explain.
    private static void Vague()
    {
        Add(Entry.Unit, @"\b(?:units?|uom|einheit|ед изм|единиц\w+)(?: [0-9]+| no| number)?$", weak: true);
        Add(Entry.Test,
            "^(?:test|test (?:type|name|function)|function|measurement|parameter|messung|prufung|messart|вид \\w+|параметр)$",
            weak: true);
        Add(Entry.Pair, "^(?:connections?|pair|conductors?|between|terminals|leiter|anschluss|проводники)$", weak: true);
        Add(Entry.Phase, "^(?:phases?|phasen|фаз[аы])$", weak: true);
        Add(Entry.Time, @"^(?:(?:test|local) )?(?:time|zeit|время)\b", weak: true);
        Add(Entry.Value,
            $@"{HeadingWords.Pair}|{Ohms}|\b(?:results?|values?|readings?|resistance|state|\w*wert|ergebnis|\w*widerstand"
            + @"|milliohms?|сопротивление|значение|результат)\b|^[rz]\b", weak: true);
        Add(Entry.Circuit, $@"\b(?:{Circuit})\b", weak: true);
        foreach (string word in (string[])["name", "label", "feeder|фидер", "load|equipment", "location|room|ort|raum|участок",
            "object|объект|asset", "section|line", "cable|кабель", "id"])
        {
            Add(Entry.Circuit, Named(word), weak: true);
        }

        Add(Entry.Meter, Named("sensor|entity|serial|gerat|прибор|устроиство|device"), weak: true);
    }

    private static void Timed(Entry entry, int seconds)
    {
        string time = $"{seconds} (?:s|secs?|seconds|с|сек)";
        if (seconds >= 60)
        {
            time += $"|{seconds / 60} (?:mins?|minutes?|мин)";
        }

        Add(entry, $@"\b(?:{time})\b|(?:{Insulation}|\br|resistance) {seconds}\b");
    }

    private static string Named(string words) => $"^(?:(?:{Filler}) )*(?:{words})(?: (?:{Filler}))*$";

    private static void Add(Entry entry, string pattern, bool weak = false, Entry? limitOf = null) =>
        Rules.Add((new Regex(pattern, RegexOptions.CultureInvariant), new Meaning(entry, Rules.Count, weak, limitOf)));
}
