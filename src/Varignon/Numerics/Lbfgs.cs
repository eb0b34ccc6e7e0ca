using System.Runtime.CompilerServices;

namespace Varignon.Numerics;

/// <summary>The limited-memory BFGS method, for a smooth concave function of many variables.</summary>
/// <remarks>No bound rests on its accuracy.</remarks>
internal static class Lbfgs
{
    /// <summary>How many steps are remembered. The usual range is 3 to 20, and each costs time in every step.</summary>
    private const int Memory = 8;

    /// <summary>After so many trials a step is down to rounding.</summary>
    private const int MostTrials = 30;

    /// <summary>The share of the first-order gain that a step must achieve (Armijo's rule).</summary>
    private const double SufficientGain = 1e-4;

    /// <summary>Returns the value at a point, and writes the gradient there.</summary>
    public delegate double Function(double[] x, double[] gradient);

    /// <summary>Moves <paramref name="x"/> uphill. The function is last called at the result.</summary>
    /// <param name="function">What to maximise.</param>
    /// <param name="x">The start, and the result.</param>
    /// <param name="scale">For each variable: about the inverse of its second derivative.</param>
    /// <param name="steps">The most steps to take.</param>
    /// <param name="enough">It stops when ten steps together gain less than this.</param>
    /// <param name="stop">It also stops when this says so.</param>
    public static void Maximize(
        Function function, double[] x, double[] scale, int steps, double enough, Func<bool>? stop = null)
    {
        const int Window = 10;
        var (gradient, direction) = (new double[x.Length], new double[x.Length]);
        var (trial, trialGradient) = (new double[x.Length], new double[x.Length]);
        List<Pair> pairs = [];
        List<double> values = [function(x, gradient)];
        bool IsGaining() => values.Count <= Window || values[^1] - values[^(Window + 1)] > enough;
        while (values.Count <= steps && IsGaining() && stop?.Invoke() != true)
        {
            FindDirection(gradient, pairs, scale, direction);
            double slope = Dot(gradient, direction), value = double.NaN, length = 1;
            for (int k = 0; k < MostTrials && slope > 0; k++)
            {
                x.CopyTo(trial, 0);
                AddScaled(trial, length, direction);
                value = function(trial, trialGradient);
                if (value >= values[^1] + (SufficientGain * length * slope))
                {
                    break;
                }

                // If half a step fails too, the scale is far off, and the step shrinks faster.
                length /= k == 0 ? 2 : 4;
            }

            if (!(value > values[^1]))
            {
                function(x, gradient);
                return;
            }

            Remember(pairs, x, trial, gradient, trialGradient);
            trial.CopyTo(x, 0);
            trialGradient.CopyTo(gradient, 0);
            values.Add(value);
        }
    }

    private static void Remember(List<Pair> pairs, double[] from, double[] to, double[] gradient, double[] toGradient)
    {
        Pair pair = pairs.Count == Memory ? pairs[0] : new(new double[from.Length], new double[from.Length]);
        pairs.Remove(pair);
        for (int i = 0; i < from.Length; i++)
        {
            (pair.Step[i], pair.Fall[i]) = (to[i] - from[i], gradient[i] - toGradient[i]);
        }

        pair.Curvature = Dot(pair.Step, pair.Fall);
        if (pair.Curvature > 0)
        {
            pairs.Add(pair);
        }
    }

    /// <summary>The two-loop recursion.</summary>
    private static void FindDirection(double[] gradient, List<Pair> pairs, double[] scale, double[] direction)
    {
        gradient.CopyTo(direction, 0);
        Span<double> shares = stackalloc double[Memory];
        for (int k = pairs.Count - 1; k >= 0; k--)
        {
            shares[k] = Dot(pairs[k].Step, direction) / pairs[k].Curvature;
            AddScaled(direction, -shares[k], pairs[k].Fall);
        }

        double size = 0;
        for (int i = 0; i < scale.Length && pairs.Count > 0; i++)
        {
            size += scale[i] * pairs[^1].Fall[i] * pairs[^1].Fall[i];
        }

        double factor = pairs.Count > 0 ? pairs[^1].Curvature / size : 1;
        for (int i = 0; i < scale.Length; i++)
        {
            direction[i] *= factor * scale[i];
        }

        for (int k = 0; k < pairs.Count; k++)
        {
            double correction = Dot(pairs[k].Fall, direction) / pairs[k].Curvature;
            AddScaled(direction, shares[k] - correction, pairs[k].Step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(double[] a, double[] b)
    {
        ReadOnlySpan<Lanes> first = Lanes.Of(a), second = Lanes.Of(b);
        Lanes lanes = default;
        for (int k = 0; k < first.Length; k++)
        {
            lanes += first[k] * second[k];
        }

        double sum = lanes.Sum();
        for (int i = Lanes.Count * first.Length; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaled(double[] sum, double factor, double[] term)
    {
        Span<Lanes> sums = Lanes.Of(sum), terms = Lanes.Of(term);
        for (int k = 0; k < sums.Length; k++)
        {
            sums[k] += Lanes.All(factor) * terms[k];
        }

        for (int i = Lanes.Count * sums.Length; i < sum.Length; i++)
        {
            sum[i] += factor * term[i];
        }
    }

    /// <summary>A step, and by how much the gradient fell along it.</summary>
    private sealed class Pair(double[] step, double[] fall)
    {
        public double[] Step => step;

        public double[] Fall => fall;

        public double Curvature { get; set; }
    }
}
