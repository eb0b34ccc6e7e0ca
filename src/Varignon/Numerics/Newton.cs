namespace Varignon.Numerics;

/// <summary>Newton's method on a convex function. It proves nothing itself: its last tangent plane does.</summary>
/// <remarks>
/// Every Newton step of the engine is <see cref="Step"/>. <see cref="Descend"/> is for a cell, where only tangent
/// planes are known, and where a failed step is no loss: the cell is cut, and its pieces start afresh.
/// </remarks>
internal static class Newton
{
    /// <param name="start">The tangent plane at the first point.</param>
    /// <param name="tangent">Gives the tangent plane at a point.</param>
    /// <param name="confine">Gives the nearest point of the domain.</param>
    /// <param name="size">The domain's size.</param>
    /// <param name="steps">The most steps to take.</param>
    public static Plane Descend(Plane start, Func<Vec, Plane> tangent, Func<Vec, Vec> confine, double size, int steps)
    {
        Plane here = start;
        double h = Tolerances.NewtonDifferenceStep * size;
        for (; steps > 0 && !here.Slope.IsZero; steps--)
        {
            Vec east = (tangent(here.Origin + new Vec(h, 0)).Slope - here.Slope) / h;
            Vec north = (tangent(here.Origin + new Vec(0, h)).Slope - here.Slope) / h;
            if (Step(here, new(east.X, (east.Y + north.X) / 2, north.Y), size) is not { } goal)
            {
                break;
            }

            Vec site = confine(goal);
            Plane next = tangent(site);
            if (!(next.Value <= here.Value + (Tolerances.Rounding * Math.Abs(here.Value))))
            {
                break;
            }

            here = next;
            if (site != goal)
            {
                break;
            }
        }

        return here;
    }

    /// <summary>Where one step leads; null if the curvature allows none.</summary>
    public static Vec? Step(Plane here, Curvature curvature, double size)
    {
        // The damping keeps the step inside the domain's size where the function is flat in one direction.
        double damping = here.Slope.Length / (8 * size);
        double a = curvature.XX + damping, b = curvature.XY, c = curvature.YY + damping;
        double determinant = (a * c) - (b * b);
        Vec adjugateTimesSlope = new((c * here.Slope.X) - (b * here.Slope.Y), (a * here.Slope.Y) - (b * here.Slope.X));
        Vec goal = here.Origin - (adjugateTimesSlope / determinant);
        return determinant > 0 && double.IsFinite(goal.Square) ? goal : null;
    }
}
