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
        Disc = instance.Space.Circles.Discs[0];
        Constant = cost.Value(new double[instance.Origins.Count]);
        numbers = new double[Fields * Lanes.Padded(cost.Terms.Length)];
        for (int k = 0; k < numbers.Length / Fields; k++)
        {
            // Padding repeats the last point, without weight.
            int origin = cost.Terms[Math.Min(k, cost.Terms.Length - 1)];
            double weight = k < cost.Terms.Length ? cost.Weight[origin] : 0;
            Vec at = instance.Origins.At(origin);
            double tangent = CircleTracer.TangentLength(at.DistanceTo(Disc.Center), Disc.Radius, 0);
            double bearing = (at - Disc.Center).Angle, tangentAngle = Math.Atan2(tangent, Disc.Radius);
            int lane = k % Lanes.Count;
            int place = (Fields * (k - lane)) + lane;
            foreach (double number in (ReadOnlySpan<double>)[at.X, at.Y, weight, bearing, tangentAngle, tangent])
            {
                numbers[place] = number;
                place += Lanes.Count;
            }
        }
    }

    public Disc Disc { get; }

    /// <summary>The sum of the addends.</summary>
    public double Constant { get; }

    public ReadOnlySpan<Tile> Tiles => MemoryMarshal.Cast<double, Tile>(numbers);

    /// <summary>Null if the search is of another kind.</summary>
    public static LoneDisc? Of(Instance instance)
    {
        bool oneDisc = instance.Space.Circles is { IsExact: true, Discs.Length: 1 };
        bool nothingElse = instance.Space.Shapes is { Enclosure.IsGiven: false, Barriers: { Parts: [], Endless: [] } };
        nothingElse &= instance.Space.Links.IsEmpty;
        if (oneDisc && nothingElse && instance.Costs is [MedianCost { Cap: null, Repels: false, Terms: not [] } cost])
        {
            return new(instance, cost);
        }

        return null;
    }

    /// <summary>Eight points.</summary>
    /// <param name="X">Where they are.</param>
    /// <param name="Y">Likewise.</param>
    /// <param name="Weight">Their weights.</param>
    /// <param name="Bearing">Their polar angles, from −π to π.</param>
    /// <param name="TangentAngle">How far round from there their tangents touch the disc, as an angle.</param>
    /// <param name="Tangent">Those tangents' lengths.</param>
    internal readonly record struct Tile(
        Lanes X, Lanes Y, Lanes Weight, Lanes Bearing, Lanes TangentAngle, Lanes Tangent);
}
