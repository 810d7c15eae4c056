namespace FireRisk.Meter.Mains
{
    internal enum BurstCause
    {
        /// <summary>No burst is under way.</summary>
        None,

        /// <summary>The schedule. Each pulse waits for the budget.</summary>
        Routine,

        /// <summary>A rise to confirm, or a loop of which nothing is known. It does not wait, but is paid for later.</summary>
        Urgent,

        /// <summary>A person. Only the test load's heat limits it.</summary>
        Request,
    }
}
