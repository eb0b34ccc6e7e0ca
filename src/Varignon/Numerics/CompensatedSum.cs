namespace Varignon.Numerics;

/// <summary>A sum that carries its own rounding error, which then does not grow with the number of terms.</summary>
internal struct CompensatedSum
{
    private double total, lost;

    public readonly double Value => double.IsFinite(total) ? total + lost : total;

    public void Add(double term)
    {
        double next = total + term, share = next - total;
        lost += total - (next - share) + (term - share);
        total = next;
    }
}
