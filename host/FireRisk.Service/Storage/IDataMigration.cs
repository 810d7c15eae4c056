namespace FireRisk.Service.Storage;

/// <summary>A step of an upgrade that SQL cannot make. It takes its turn among the scripts, in their transaction.</summary>
internal interface IDataMigration
{
    /// <summary>Such as "071-places-from-meters".</summary>
    string Name { get; }

    void Run(Sql sql);
}
