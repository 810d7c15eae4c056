using System.Globalization;
using FireRisk.Service.Backups;
using FireRisk.Service.Hosting;
using FireRisk.Service.Storage;

namespace FireRisk.Service.Upkeep;

/// <summary>Checked backups into one folder. The files' names are its only memory, so a restart skips and repeats none.</summary>
internal sealed class ScheduledBackups(
    BackupSettings backups, ServiceSettings settings, Database database, FreeSpace space, TimeProvider clock,
    ILogger<ScheduledBackups> log)
    : Chore("Backups", TimeSpan.FromMinutes(10), clock, log)
{
    private const string NameFormat = "'firerisk-'yyyyMMdd'-'HHmmss'Z.db'";

    public override bool IsOn => backups.Folder is not null;

    protected override async Task<string?> DoAsync(DateTimeOffset now, CancellationToken stopping)
    {
        string folder = Directory.CreateDirectory(backups.Folder!).FullName;
        if (!Made(folder, now).Exists(time => now - time < TimeSpan.FromHours(backups.Hours)))
        {
            // A backup that filled the database's own disk would stop the readings.
            long needed = database.SizeBytes() * 5 / 4;
            if (space.Of(folder) < needed)
            {
                return $"None is made, because {folder} has less than {DiskWatch.Size(needed)} free.";
            }

            await OwnThread.Start(() => Backup.Write(settings, PathOf(folder, now), stopping));
            Rotate(folder, now);
        }

        List<DateTimeOffset> kept = Made(folder, now);
        string latest = kept[^1].ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
        State = $"{kept.Count} in {folder}. The latest, checked, is of {latest} UTC.";
        return null;
    }

    private static string PathOf(string folder, DateTimeOffset time) =>
        Path.Combine(folder, time.UtcDateTime.ToString(NameFormat, CultureInfo.InvariantCulture));

    /// <summary>Oldest first. Other files are not ours, and nor are those of a clock that was ahead.</summary>
    private static List<DateTimeOffset> Made(string folder, DateTimeOffset now)
    {
        List<DateTimeOffset> made = [];
        foreach (string? name in Directory.EnumerateFiles(folder).Select(Path.GetFileName))
        {
            const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal;
            if (DateTimeOffset.TryParseExact(name, NameFormat, CultureInfo.InvariantCulture, Utc, out var time) && time <= now)
            {
                made.Add(time);
            }
        }

        made.Sort();
        return made;
    }

    // Only after a good backup, so that failures never eat into the old ones.
    private void Rotate(string folder, DateTimeOffset now)
    {
        List<DateTimeOffset> made = Made(folder, now);
        IEnumerable<DateTimeOffset> monthly = made.DistinctBy(time => (time.Year, time.Month)).TakeLast(backups.KeepMonths);
        foreach (DateTimeOffset old in made.SkipLast(backups.Keep).Except(monthly))
        {
            File.Delete(PathOf(folder, old));
        }
    }
}
