using Varignon.Bounds;

namespace Varignon.Search;

/// <summary>
/// What a search is for. The <see cref="CellSearch"/> brings it cells and sites, and it says which cells are finished.
/// </summary>
/// <remarks>Only <see cref="Rejects(Cell)"/> is called from several threads, and nothing else meanwhile.</remarks>
internal abstract class Goal
{
    /// <summary>Whether cells need upper bounds at their corners too.</summary>
    public virtual bool NeedsUpper => false;

    /// <summary>Whether sites in the cells are to be evaluated and offered.</summary>
    public virtual bool NeedsSamples => true;

    /// <summary>Whether only the least value matters, so that convex cells can be finished directly.</summary>
    public virtual bool SeeksMinimum => false;

    /// <summary>Whether bounds can reject anything.</summary>
    public virtual bool Prunes => true;

    /// <summary>Whether there is something to return if the search stops now.</summary>
    public abstract bool HasAnswer { get; }

    /// <summary>Whether sites that cost at least this much, criterion by criterion, are of no interest.</summary>
    public abstract bool Rejects(ReadOnlySpan<double> bounds);

    public virtual bool Rejects(Cell cell) => Rejects(cell.Bounds);

    /// <summary>Takes what it wants of a cell that was not rejected, and tells whether the cell is finished.</summary>
    public abstract bool Settles(Cell cell);

    /// <summary>Told of each site that has been evaluated.</summary>
    public virtual void Offer(Sample sample)
    {
    }

    /// <summary>Told of all sites that leave the search for any reason, with their cell if it was opened.</summary>
    public virtual void Retire(double[] bounds, Cell? cell)
    {
    }

    /// <summary>Cells with a lower number are taken first.</summary>
    public virtual double Priority(double[] bounds) => bounds[0];

    /// <summary>What to show, given the least bound on the first criterion.</summary>
    public virtual SolveProgress Progress(double bound) => default;
}
