namespace Varignon;

/// <summary>A point to be served. It costs weight · distance + addend.</summary>
public readonly record struct Demand
{
    /// <summary>The load's bits, inverted so that 0 means none. A nullable would take twice the memory.</summary>
    private readonly long loadComplement;

    /// <summary>Makes a demand point.</summary>
    /// <exception cref="InputException">A number is not finite.</exception>
    public Demand(
        double x, double y, double weight = 1, double addend = 0, string? name = null, Metric? metric = null)
    {
        At = new(Require.Finite(x, "x"), Require.Finite(y, "y"));
        Weight = Require.Finite(weight, "weight");
        Addend = Require.Finite(addend, "addend");
        Name = name;
        Metric = metric;
    }

    /// <summary>Where its trip starts.</summary>
    public Position At { get; }

    /// <summary>The cost of a unit of distance. A negative weight repels the site.</summary>
    public double Weight { get; }

    /// <summary>A cost that does not depend on the distance.</summary>
    public double Addend { get; }

    /// <summary>What warnings and outputs call it.</summary>
    public string? Name { get; }

    /// <summary>Its own metric, which wins over its criterion's and the problem's.</summary>
    public Metric? Metric { get; }

    /// <summary>What it takes of a site's capacity; null takes its weight.</summary>
    public double? Load
    {
        get => loadComplement == 0 ? null : BitConverter.Int64BitsToDouble(~loadComplement);
        init => loadComplement = value is { } load
            ? ~BitConverter.DoubleToInt64Bits(Require.NotNegative(load, "load"))
            : 0;
    }

    /// <summary>The same point, with this name if it has none.</summary>
    internal Demand OrNamed(string name) => new(At.X, At.Y, Weight, Addend, Name ?? name, Metric) { Load = Load };
}
