namespace FireRisk.Service.People;

/// <summary>A person who may log in, and who may be notified.</summary>
/// <param name="Name">Unique, because the record of who did what holds names.</param>
/// <param name="Buildings">The ids of the buildings they are limited to, or null for all.</param>
internal sealed record User(long Id, string Name, string Email, Role Role, IReadOnlySet<long>? Buildings, bool HasPassword)
{
    public Visitor Visitor => new(Name, Role, Buildings) { UserId = Id };

    public bool CanAdminister => Role == Role.Admin && HasPassword;
}
