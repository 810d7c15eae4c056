namespace FireRisk.Web.Api.Resources;

internal static class Known
{
    /// <summary>JSON has no infinity and no NaN.</summary>
    public static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
