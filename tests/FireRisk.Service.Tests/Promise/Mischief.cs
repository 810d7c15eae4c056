using FireRisk.Protocol;
using FireRisk.Service.Alerts;
using FireRisk.Service.Evidence;
using FireRisk.Service.Hazards;

namespace FireRisk.Service.Tests.Promise;

/// <summary>Does random things to a host, and tells the model of each.</summary>
internal sealed class Mischief(Rig rig, World world, Random random)
{
    private static readonly double[] Megaohms = [0.2, 0.3, 0.7, 0.7, 200, 200, 200];

    // No two things happen at one time, so the model needs no rule for ties.
    private int _ticks;

    public static Reading[] ReadingsOf(Fact fact)
    {
        Reading[] readings = fact.Kind switch
        {
            AlertKind.Insulation => [Sample.Insulation(fact.Time, fact.Value)],
            AlertKind.Overload => [.. Enumerable.Range(-7, 8).Select(i => Sample.Load(fact.Time.AddMinutes(10 * i), fact.Value))],
            _ => [Sample.Load(fact.Time, 5)],
        };
        foreach (Reading reading in readings)
        {
            reading.Circuit = World.Kitchen;
            reading.MilliCelsius = fact.Kind == AlertKind.Overheating ? (long)(1000 * fact.Value) : Reading.Absent;
        }

        return readings;
    }

    /// <returns>What was done.</returns>
    public async Task<string> StepAsync()
    {
        string meter = Pick(World.Meters);
        return random.Next(100) switch
        {
            < 14 => await DeliverSomeAsync(meter),
            < 26 => await DeliverAllAsync(),
            < 42 => Measure(AlertKind.Insulation, meter, Pick(Megaohms), daysAgo: 200),
            < 46 => Measure(AlertKind.Overheating, meter, 145, daysAgo: 3),
            < 50 => Measure(AlertKind.Overload, meter, 26, daysAgo: 3),
            < 57 => UndoImport(),
            < 63 => ChangeLimit(),
            < 70 => Visit(meter),
            < 74 => WithdrawVisit(),
            < 85 => Act(),
            < 95 => Wait(),
            < 97 => JumpClock(),
            _ => await RestartAsync(),
        };
    }

    private T Pick<T>(IReadOnlyList<T> some) => some[random.Next(some.Count)];

    private DateTimeOffset Within(int days) =>
        rig.Now.AddMinutes(-10 - random.Next(random.Next(2) == 0 ? 60 : days * 24 * 60)).AddMilliseconds(++_ticks);

    private List<int> Waiting(string meter) => [.. Enumerable.Range(0, world.TakenBy(rig.Now)).Except(world.Delivered[meter])];

    private async Task DeliverAsync(string meter, List<int> numbers)
    {
        await rig.Meter(meter).DeliverAsync(numbers.Select(number => world.Loop(meter, number)), window: 256);
        world.Delivered[meter].UnionWith(numbers);
    }

    private async Task<string> DeliverSomeAsync(string meter)
    {
        List<int> waiting = Waiting(meter);
        List<int> some = [.. waiting.Skip(random.Next(2) * random.Next(waiting.Count)).Take(random.Next(1, 300))];
        if (random.Next(3) == 0)
        {
            some.Reverse();
        }

        await DeliverAsync(meter, some);
        return $"{meter} delivers {some.Count} readings from {some.FirstOrDefault()}";
    }

    private async Task<string> DeliverAllAsync()
    {
        foreach (string meter in World.Meters.OrderBy(_ => random.Next()))
        {
            await DeliverAsync(meter, Waiting(meter));
            await rig.ReportAsync(meter);
            rig.Host.CatchUp();
        }

        return "all meters deliver all";
    }

    private string Measure(string kind, string meter, double value, int daysAgo)
    {
        var fact = new Fact(kind, meter, Within(daysAgo), value, 0);

        // Two reports of the load cannot cover the same minutes.
        if (kind != AlertKind.Insulation && world.Facts.Exists(other =>
            other.Meter == meter && other.Kind != AlertKind.Insulation && (other.Time - fact.Time).Duration().TotalHours < 2))
        {
            return "nothing";
        }

        world.Facts.Add(fact with { Import = rig.Import(meter, ReadingsOf(fact)) });
        return $"import of {world.Facts[^1]}";
    }

    private string UndoImport()
    {
        if (world.Facts.Count == 0)
        {
            return "nothing";
        }

        Fact fact = Pick(world.Facts);
        rig.Undo(fact.Import);
        world.Facts.Remove(fact);
        return $"undo of {fact}";
    }

    private string ChangeLimit()
    {
        world.LimitMegaohm = 1.5 - world.LimitMegaohm;
        rig.SetLimits(world.LimitMegaohm);
        return $"the limit becomes {world.LimitMegaohm} MΩ";
    }

    private string Visit(string meter)
    {
        bool inKitchen = random.Next(2) == 0 && world.Facts.Exists(fact => fact.Meter == meter);
        Work work = inKitchen
            ? new Work(meter, World.Kitchen, Pick([VisitKind.Repair, VisitKind.Rewiring]), Within(100), 0)
            : new Work(meter, Reading.MainCircuit, VisitKind.Repair, Within(3), 0);
        world.Works.Add(work with { Id = rig.Visit(meter, work.Time, work.Kind, work.Circuit) });
        return $"{world.Works[^1]}";
    }

    private string WithdrawVisit()
    {
        if (world.Works.Count == 0)
        {
            return "nothing";
        }

        Work work = Pick(world.Works);
        rig.WithdrawVisit(work.Id);
        world.Works.Remove(work);
        return $"withdrawal of {work}";
    }

    private string Act()
    {
        List<Alert> open = [.. rig.Alerts().Where(alert => AlertKind.IsHazard(alert.Kind)).OrderBy(one => (one.Kind, one.Meter))];
        if (open.Count == 0)
        {
            return "nothing";
        }

        Alert alert = Pick(open);
        string action = Pick(["acknowledge", "snooze", "resolve", "resolve"]);
        if (action == "resolve")
        {
            rig.Resolve(alert);
            world.Decisions.Add((Decided(alert), rig.Now));
        }
        else if (action == "snooze")
        {
            rig.Workflow.Snooze(alert.Id, "duty manager", TimeSpan.FromHours(4));
        }
        else if (alert.State == AlertState.Open)
        {
            rig.Workflow.Acknowledge(alert.Id, "duty manager");
        }

        return $"{action} {alert.Kind} of {alert.Meter}";
    }

    private Danger Decided(Alert alert)
    {
        if (alert.Kind != AlertKind.ContactGrowth)
        {
            return world.Dangers().FirstOrDefault(danger => (danger.Kind, danger.Meter) == (alert.Kind, alert.Meter))
                ?? new Danger(alert.Kind, alert.Meter, DateTimeOffset.MinValue);
        }

        // A joint's alert may stand before the model is sure of it.
        int last = World.Meters.Where(world.HasJoint).Max(meter => world.Delivered[meter].Max);
        return new Danger(alert.Kind, world.Joint == Joint.InSupply ? null : alert.Meter, world.TimeOf(last));
    }

    private string Wait()
    {
        int minutes = Pick([5, 90, 600, 1500, 1500, 5000]);
        rig.Host.Clock.Advance(TimeSpan.FromMinutes(minutes));
        return $"{minutes} minutes pass";
    }

    private string JumpClock()
    {
        DateTimeOffset truly = rig.Now;
        rig.Host.Clock.AdjustTime(truly.AddDays(40));
        rig.Host.CatchUp();
        rig.Host.Clock.AdjustTime(truly);
        return "the clock is 40 days ahead for a moment";
    }

    private async Task<string> RestartAsync()
    {
        await rig.Host.RestartAsync();
        return "restart";
    }
}
