using FireRisk.Risk.Sites;
using FireRisk.Service.Estate;
using FireRisk.Service.Evidence;
using FireRisk.Service.Storage;
using FireRisk.Service.Words;

namespace FireRisk.Service.Hazards;

/// <summary>What the hazards are given to judge, from one snapshot, and what they have found in it.</summary>
internal abstract class Case(CaseFacts facts, IReadOnlyList<Finding> previous)
{
    private readonly OrderedDictionary<Cause, Finding> _findings = [];

    public Sql Sql => facts.Sql;

    public Site Site => facts.Site;

    public DateTimeOffset Now => facts.Now;

    /// <summary>In the site's time zone.</summary>
    public LocalTime Time => new(Site.TimeZone, Now);

    public MonitoringSettings Monitoring => facts.Monitoring;

    /// <summary>Since when this host has been able to hear meters.</summary>
    public DateTimeOffset Attending => facts.Attending;

    /// <summary>What was found last time. It may put a new finding off, and must decide nothing else.</summary>
    public IReadOnlyList<Finding> Previous => previous;

    public IReadOnlyList<Finding> Findings => _findings.Values;

    /// <summary>The kinds of alert whose hazard could not tell this time. None of them is closed.</summary>
    public HashSet<string> Undecided { get; } = [];

    /// <summary>What to record if the alert of a cause is closed because it has not been found.</summary>
    public Dictionary<Cause, string> Ends { get; } = [];

    /// <summary>The first moment at which the mere passing of time could change the result.</summary>
    public DateTimeOffset Next { get; private set; } = facts.Now + Reviews.LongestWait;

    protected string Judging { get; private set; } = "";

    /// <summary>Whether the moment has come. If not, the case is judged again when it does.</summary>
    public bool HasCome(DateTimeOffset? moment)
    {
        if (moment > Now && moment < Next)
        {
            Next = moment.Value;
        }

        return moment <= Now;
    }

    /// <summary>Of several for one cause, as from three phases or from two hazards, the worst stands.</summary>
    public void Report(Finding finding)
    {
        if (!_findings.TryGetValue(finding.Cause, out Finding? rival) || finding.IsWorseThan(rival))
        {
            _findings[finding.Cause] = finding with { Hazard = Judging };
        }
    }

    /// <summary>
    /// For a hazard that cannot tell now. What it found before stands, so that no alert closes for want of an answer.
    /// </summary>
    public virtual void LeaveUndecided(Hazard hazard)
    {
        Undecided.UnionWith(hazard.Kinds.Select(kind => kind.Name));
        foreach (Finding old in previous.Where(old => old.Hazard == hazard.Name))
        {
            _findings.TryAdd(old.Cause, old);
        }
    }

    public void Begin(Hazard hazard) => Judging = hazard.Name;
}

/// <summary>What all cases of one review share.</summary>
internal sealed record CaseFacts(Sql Sql, Site Site, MonitoringSettings Monitoring, DateTimeOffset Attending, DateTimeOffset Now);
