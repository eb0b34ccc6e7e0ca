using System.Runtime.InteropServices;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Bounds.Median;

/// <summary>The demand of a Euclidean median whose only barrier is one disc, in polar terms about that disc.</summary>
internal sealed class LoneDisc
{
    private const int Fields = 6;
    private readonly double[] numbers;

    private LoneDisc(Instance instance, Cost cost)
    {
        (Disc, Constant) = (instance.Space.Circles.Discs[0], cost.Value(new double[instance.Origins.Count]));
        numbers = new double[Fields * Lanes.Padded(cost.Terms.Length)];
        for (int k = 0; k < numbers.Length / Fields; k++)
        {
            // Padding repeats the last point, without weight.
            int origin = cost.Terms[Math.Min(k, cost.Terms.Length - 1)], field = (Fields * (k - (k % Lanes.Count))) + (k % Lanes.Count);
            Vec at = instance.Origins.At(origin);
            double tangent = CircleTracer.TangentLength(at.DistanceTo(Disc.Center), Disc.Radius, 0);
            foreach (double number in (ReadOnlySpan<double>)[at.X, at.Y, k < cost.Terms.Length ? cost.Weight[origin] : 0, (at - Disc.Center).Angle, Math.Atan2(tangent, Disc.Radius), tangent])
            {
                (numbers[field], field) = (number, field + Lanes.Count);
            }
        }
    }

    public Disc Disc { get; }

    /// <summary>The sum of the addends.</summary>
    public double Constant { get; }

    public ReadOnlySpan<Tile> Tiles => MemoryMarshal.Cast<double, Tile>(numbers);

    /// <summary>Null if the search is of another kind.</summary>
    public static LoneDisc? Of(Instance instance) =>
        instance.Space is { Circles: { IsExact: true, Discs.Length: 1 }, Shapes: { Enclosure.IsGiven: false, Barriers: { Parts: [], Endless: [] } } }
            && instance.Costs is [MedianCost { Cap: null, Repels: false, Terms.Length: > 0 } cost]
            ? new(instance, cost)
            : null;

    /// <summary>Eight points.</summary>
    /// <param name="X">Where they are.</param>
    /// <param name="Y">Likewise.</param>
    /// <param name="Weight">Their weights.</param>
    /// <param name="Bearing">Their polar angles, from −π to π.</param>
    /// <param name="Reach">How far round from there their tangents touch the disc, as an angle.</param>
    /// <param name="Tangent">Those tangents' lengths.</param>
    internal readonly record struct Tile(Lanes X, Lanes Y, Lanes Weight, Lanes Bearing, Lanes Reach, Lanes Tangent);
}
