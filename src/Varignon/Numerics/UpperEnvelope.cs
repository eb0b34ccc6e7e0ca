namespace Varignon.Numerics;

/// <summary>The highest of some planes, which is a convex function.</summary>
internal static class UpperEnvelope
{
    /// <summary>Three planes decide the optimum, so only rounding can take this many steps.</summary>
    private const int MostSteps = 48;

    /// <summary>Its least value on a convex shape: a linear program in two variables.</summary>
    /// <remarks>
    /// It starts from the <paramref name="first"/> plane, and adds the most violated one. Each step solves for a subset
    /// exactly, so the result is a lower bound however early it stops.
    /// </remarks>
    public static (double Value, Vec At) Minimize(Vec[] shape, ReadOnlySpan<Plane> planes, int first)
    {
        List<Plane> chosen = [];
        (double Value, Vec At) best = (double.NegativeInfinity, shape[0]);
        for (int next = first; next >= 0 && chosen.Count < MostSteps; next = MostViolated(planes, chosen, best))
        {
            // The new optimum lies where the plane that the old one violated is the highest.
            Vec[] region = shape;
            foreach (Plane earlier in chosen)
            {
                region = Convex.Clip(region, planes[next] - earlier, 0);
            }

            (double Value, Vec At) found = (double.PositiveInfinity, default);
            foreach (Vec corner in region)
            {
                double value = planes[next].At(corner);
                found = value < found.Value ? (value, corner) : found;
            }

            if (!double.IsFinite(found.Value))
            {
                break;
            }

            chosen.Add(planes[next]);
            best = found;
        }

        return best;
    }

    /// <summary>The plane not yet chosen that is highest above an optimum; −1 if none is above it.</summary>
    private static int MostViolated(ReadOnlySpan<Plane> planes, List<Plane> chosen, (double Value, Vec At) optimum)
    {
        int violated = -1;
        double highest = optimum.Value + (Tolerances.Rounding * Math.Abs(optimum.Value));
        for (int k = 0; k < planes.Length; k++)
        {
            double value = planes[k].At(optimum.At);
            if (value > highest && !chosen.Contains(planes[k]))
            {
                (violated, highest) = (k, value);
            }
        }

        return violated;
    }
}
