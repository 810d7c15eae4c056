using FireRisk.Risk.Insulation;
using FireRisk.Risk.Sites;

namespace FireRisk.Service.Estate;

/// <summary>All that the estimates of one point take from the estate.</summary>
internal sealed record PointLimits(double RatedAmps, SiteSettings Settings)
{
    public InsulationCriteria Insulation => Settings.InsulationCriteria;

    /// <summary>A rating that the site states goes first, then the one that the meter was given, then the default.</summary>
    public static PointLimits Of(Site site, Point point)
    {
        Place? place = site.Find(point.PlaceId) ?? site.Find(point.BoardId);
        SiteSettings settings = place?.Settings ?? site.Settings;
        bool stated = place is { Circuit: not null } or { Board.StatesRating: true };
        return new PointLimits(stated ? place!.RatedAmps : point.CommissionedAmps ?? settings.RatedAmps, settings);
    }
}
