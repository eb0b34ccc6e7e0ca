using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Some of the new sites, and the closed boxes in which they stand.</summary>
/// <param name="Fewest">There are at least so many.</param>
/// <param name="Most">There are at most so many.</param>
/// <param name="Area">The boxes.</param>
internal sealed record SiteGroup(int Fewest, int Most, Box[] Area)
{
    public static SiteGroup Anywhere(int fewest, int most) =>
        new(fewest, most, [new(double.MinValue, double.MinValue, double.MaxValue, double.MaxValue)]);

    public bool Meets(in Box box)
    {
        foreach (ref readonly Box part in Area.AsSpan())
        {
            if (part.Meets(box))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The most that its sites save together, if none saves more than this.</summary>
    public double Gain(double saving) => saving > 0 ? Most * saving : Fewest == 0 ? 0 : Fewest * saving;

    /// <summary>The most that its sites save together, if each has another of these savings.</summary>
    public double Gain(double[] savings)
    {
        Array.Sort(savings);
        double gain = savings.Length < Fewest ? double.NegativeInfinity : 0;
        for (int k = 1; k <= Math.Min(Most, savings.Length) && (k <= Fewest || savings[^k] > 0); k++)
        {
            gain += savings[^k];
        }

        return gain;
    }

    public Box[] Inside(Box box)
    {
        Box Clipped(Box part) => Box.Of(box.Clamp(new(part.MinX, part.MinY)), box.Clamp(new(part.MaxX, part.MaxY)));
        return [.. Area.Where(part => part.Meets(box)).Select(Clipped)];
    }

    public Box[] Outside(Box box) => [.. Area.SelectMany(part => Subtract(part, box))];

    private static List<Box> Subtract(Box part, Box hole)
    {
        if (!part.Meets(hole))
        {
            return [part];
        }

        double left = Math.Max(part.MinX, hole.MinX), right = Math.Min(part.MaxX, hole.MaxX);
        List<Box> rest = [];
        rest.AddRange(part.MinX < hole.MinX ? [new(part.MinX, part.MinY, hole.MinX, part.MaxY)] : []);
        rest.AddRange(part.MaxX > hole.MaxX ? [new(hole.MaxX, part.MinY, part.MaxX, part.MaxY)] : []);
        rest.AddRange(part.MinY < hole.MinY ? [new(left, part.MinY, right, hole.MinY)] : []);
        rest.AddRange(part.MaxY > hole.MaxY ? [new(left, hole.MaxY, right, part.MaxY)] : []);
        return rest;
    }
}
