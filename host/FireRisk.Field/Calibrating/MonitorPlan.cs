using FireRisk.Field.Link;

namespace FireRisk.Field.Calibrating;

/// <summary>The points for a ready-made board. Its chip is linear, so each input takes one gain, and one check of it.</summary>
internal static class MonitorPlan
{
    public static IReadOnlyList<CalibrationPoint> Standard(IReadOnlyList<MonitorInput> inputs) =>
        [.. inputs.SelectMany(PointsOf)];

    /// <summary>
    /// A user's plan on a board's inputs. A point that names no input is measured on each. Points of the analyser's
    /// insulation and loop channels are left out.
    /// </summary>
    public static IReadOnlyList<CalibrationPoint> Of(IReadOnlyList<CalibrationPoint> plan, IReadOnlyList<MonitorInput> inputs)
    {
        foreach (CalibrationPoint point in plan.Where(point => point.InputNumber is not null))
        {
            if (!inputs.Any(input => Applies(point, input)))
            {
                string what = point.Measurand == Measurand.Current ? "clamp" : "voltage";
                throw new MeterException($"the plan names {what} {point.InputNumber}, which this monitor does not have in use.");
            }
        }

        return [.. inputs.SelectMany(On)];

        IEnumerable<CalibrationPoint> On(MonitorInput input) =>
            plan.Where(point => Applies(point, input)).Select(point => point with { Input = input });
    }

    private static bool Applies(CalibrationPoint point, MonitorInput input) =>
        point.Measurand == input.Measurand && (point.InputNumber ?? input.Number) == input.Number;

    // A kettle and a toaster; for the residual clamp, one lamp and two.
    private static CalibrationPoint[] PointsOf(MonitorInput input)
    {
        (double fit, double check, double percent) = input switch
        {
            { Measurand: Measurand.MainsVoltage } => (230.0, 226.0, 0.5),
            { IsResidual: true } => (0.5, 0.25, 1.0),
            _ => (9.0, 4.0, 1.0),
        };
        var point = new CalibrationPoint(input.Measurand, IsCheck: false) { Input = input, Shown = fit, Percent = percent };
        return [point, point with { IsCheck = true, Shown = check }];
    }
}
