namespace FireRisk.Simulator.Boards;

/// <summary>A stretch of a board's time, in microseconds. One that ends before it begins is empty.</summary>
internal readonly record struct Spell(long FromUs, long ToUs)
{
    public static Spell Always => new(0, long.MaxValue);

    public long LengthUs => Math.Max(0, ToUs - FromUs);

    public Spell Until(long microseconds) => this with { ToUs = Math.Min(ToUs, microseconds) };

    public Spell Within(Spell other) => new(Math.Max(FromUs, other.FromUs), Math.Min(ToUs, other.ToUs));
}
