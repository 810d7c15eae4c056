using FireRisk.Files.Yaml;
using FireRisk.Risk.Sites;

namespace FireRisk.Files.Sites;

internal static class SettingsReader
{
    private static readonly Dictionary<string, Func<SiteSettings, YamlValue, SiteSettings>> Setters = new(Names.Comparer)
    {
        ["heating_limit_watts"] = (settings, value) => settings with { HeatingLimitWatts = value.Number(0.1, 1000) },
        ["terminal_rise_kelvin"] = (settings, value) => settings with { TerminalRiseKelvin = value.Number(1, 100) },
        ["terminal_warning_celsius"] = (settings, value) => settings with { TerminalWarningCelsius = value.Number(30, 200) },
        ["terminal_critical_celsius"] = (settings, value) => settings with { TerminalCriticalCelsius = value.Number(30, 200) },
        ["residual_rise_ma"] = (settings, value) => settings with { ResidualRiseMilliAmps = value.Number(0.5, 1000) },
        ["rcd_ma"] = (settings, value) => settings with { RcdMilliAmps = value.Number(5, 1000) },
        ["residual_warning_ma"] = (settings, value) => settings with { ResidualWarningMilliAmps = value.Number(1, 10000) },
        ["residual_critical_ma"] = (settings, value) => settings with { ResidualCriticalMilliAmps = value.Number(1, 10000) },
        ["voltage_tolerance_percent"] = (settings, value) => settings with { VoltageTolerancePercent = value.Number(1, 30) },
        ["overvoltage_percent"] = (settings, value) => settings with { OvervoltagePercent = value.Number(1, 50) },
        ["insulation_limit_megaohm"] = (settings, value) => settings with { InsulationLimitMegaohm = value.Number(0.01, 1000) },
        ["new_insulation_megaohm"] = (settings, value) => settings with { NewInsulationMegaohm = value.Number(0.1, 1e7) },
        ["insulation_coefficient"] = (settings, value) => settings with { InsulationCoefficient = value.Number(1e-12, 1000) },
        ["insulation_test_days"] = (settings, value) => settings with { InsulationTestIntervalDays = value.Number(1, 3660) },
        ["inspection_days"] = (settings, value) => settings with { InspectionIntervalDays = value.Number(1, 3660) },
        ["simplified_insulation"] = (settings, value) => settings with { SimplifiedInsulation = value.Flag() },
        ["rated_amps"] = (settings, value) => settings with { RatedAmps = CircuitReader.Amps(value) },
        ["volts"] = (settings, value) => settings with { Volts = value.Number(50, 1000) },
        ["supply_loop_ohm"] = (settings, value) => settings with { SupplyLoopOhm = value.Number(0.001, 100) },
        ["earth_path_ohm"] = (settings, value) => settings with { EarthPathOhm = value.Number(0, 200) },
        ["copper_k"] = (settings, value) => settings with { CopperK = value.Number(10, 1000) },
        ["aluminium_k"] = (settings, value) => settings with { AluminiumK = value.Number(10, 1000) },
        ["observation_days"] = (settings, value) => settings with { ObservationDays = value.Number(1, 3660) },
        ["unwatched_contact_per_hour"] = (settings, value) => settings with { UnwatchedContactPerHour = value.Number(0, 1) },
        ["unwatched_overload_per_hour"] = (settings, value) => settings with { UnwatchedOverloadPerHour = value.Number(0, 1) },
        ["periodic_half_life_days"] = (settings, value) => settings with { PeriodicHalfLifeDays = value.Number(1, 36500) },
        ["neutral_condition"] = (settings, value) => settings with { NeutralCondition = value.Number(0.01, 0.99) },
    };

    public static IEnumerable<string> Keys => Setters.Keys;

    public static SiteSettings Read(YamlValue? given, SiteSettings inherited)
    {
        if (given is null)
        {
            return inherited;
        }

        YamlFields fields = given.Fields([.. Keys]);
        SiteSettings settings = Setters.Aggregate(
            inherited, (sofar, setter) => fields[setter.Key] is { } value ? setter.Value(sofar, value) : sofar);
        return settings.NewInsulationMegaohm <= settings.InsulationLimitMegaohm
            ? throw given.Refuse("'new_insulation_megaohm' must be above 'insulation_limit_megaohm'.")
            : settings;
    }
}
