using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Hazards.Tracking;

/// <summary>
/// A hazard that folds each point's readings into a state of its own. If that state is missing, cannot be read, or rests on
/// other limits, this hazard alone goes back over the readings.
/// </summary>
internal abstract class TrackedHazard : Hazard
{
    /// <summary>Raise it whenever what <see cref="ITracker.Save"/> writes changes.</summary>
    public abstract int StateVersion { get; }

    /// <summary>The limits by which it would have taken past readings differently.</summary>
    public abstract (double, double) Basis(PointLimits limits);

    public abstract ITracker Start(long point, PointLimits limits);

    /// <summary>Goes on from a saved state, upgrading one of an earlier version. Null has it rebuilt from the readings.</summary>
    public abstract ITracker? Restore(int version, BinaryReader saved, long point, PointLimits limits);

    /// <summary>Removes the roll-ups that its tracker gave after a time to which it is going back.</summary>
    public virtual void Forget(Sql sql, long point, long afterMs)
    {
    }
}

/// <summary>
/// Takes one point's readings and repairs in time order, into a state of bounded size. It has no clock and no I/O, so the same
/// history gives the same state, in whatever order and batches it arrived.
/// </summary>
internal interface ITracker
{
    /// <summary>A change of this has the board judged before all routine ones.</summary>
    Severity? Alarm { get; }

    /// <summary>Equal to what it was for as long as judging the board again would change nothing.</summary>
    object? Gist { get; }

    void Add(StoredReading reading, RollUps rollUps);

    void Add(Visit repair);

    /// <summary>Gives the roll-ups that are still open.</summary>
    void Flush(RollUps rollUps, bool rewound);

    void Save(BinaryWriter saved);
}
