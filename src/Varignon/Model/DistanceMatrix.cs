namespace Varignon;

/// <summary>The shortest distance from each start, a row, to each end, a column.</summary>
public sealed class DistanceMatrix
{
    /// <summary>Row by row; infinite where there is no way.</summary>
    private readonly double[] cells;
    private readonly Func<int, int, double?, Trip> tripOf;

    internal DistanceMatrix(
        int rows, int columns, double[] cells, Func<int, int, double?, Trip> tripOf, IReadOnlyList<Notice> notices) =>
        (Rows, Columns, this.cells, this.tripOf, Notices) = (rows, columns, cells, tripOf, notices);

    /// <summary>How many starts there are.</summary>
    public int Rows { get; }

    /// <summary>How many ends there are.</summary>
    public int Columns { get; }

    /// <summary>What was repaired, moved or not found. A pair is named by its row and column, from 1.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>The distance from a start to an end; null where there is no way.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such row or column.</exception>
    public double? this[int row, int column]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows, nameof(row));
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)Columns, nameof(column));
            double distance = cells[(row * Columns) + column];
            return double.IsFinite(distance) ? distance : null;
        }
    }

    /// <summary>The trip from a start to an end. Its route is searched for when it is asked for.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such row or column.</exception>
    public Trip Trip(int row, int column) => tripOf(row, column, this[row, column]);
}
