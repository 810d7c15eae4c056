using FireRisk.Protocol;
using FireRisk.Service.Estate;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Evidence;

/// <param name="Id">By which it can be undone. Null if it held nothing but what meters had sent.</param>
internal sealed record ImportCount(long Added, long AlreadyThere, long? Id = null);

/// <summary>The way in for readings from files. They feed the same estimates and alerts as a meter's.</summary>
internal sealed class ReadingImport(Database database, TimeProvider clock)
{
    private const int ChunkSize = 2000;

    /// <summary>One import and one transaction: if <paramref name="readings"/> throws, nothing has changed.</summary>
    public ImportCount Add(
        IEnumerable<(string Meter, Reading Reading)> readings, string file = "readings", string who = "FireRisk") =>
        database.Write(sql =>
        {
            ImportRun import = Begin(sql, file, who);
            foreach ((string Meter, Reading Reading)[] chunk in readings.Chunk(ChunkSize))
            {
                foreach (IGrouping<string, Reading> meter in chunk.GroupBy(item => item.Meter, item => item.Reading))
                {
                    import.Add(meter.Key, [.. meter]);
                }
            }

            return import.Finish();
        });

    /// <summary>For an import that is part of the caller's write.</summary>
    public ImportRun Begin(Sql sql, string file, string who) => new(sql, file, new Signature(who, clock.GetUtcNow()));
}
