namespace FireRisk.Service.Evidence;

/// <summary>The numbers are stored.</summary>
internal enum Severity
{
    Advisory = 1,
    Warning = 2,
    Critical = 3,
}
