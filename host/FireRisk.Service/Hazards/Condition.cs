namespace FireRisk.Service.Hazards;

/// <summary>The state of a board or a circuit, in rising need of attention. The numbers are stored.</summary>
internal enum Condition
{
    Healthy = 0,

    /// <summary>Too few readings yet to know the baseline.</summary>
    Learning = 10,

    NoData = 20,

    /// <summary>A calibration or an insulation test is overdue.</summary>
    Overdue = 30,

    /// <summary>The readings are too noisy to show a joint at its limit.</summary>
    CannotResolve = 40,

    /// <summary>The last reading is too old to speak for today.</summary>
    Stale = 50,

    /// <summary>The meter is not heard, or has been revoked.</summary>
    Silent = 60,

    /// <summary>The meter has failed its self-test.</summary>
    Faulty = 70,

    Advisory = 80,
    Warning = 90,
    Critical = 100,
}
