using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Search;

/// <summary>Best-first branch and bound. A derived class says what a node is, and when it is finished.</summary>
/// <remarks>
/// Work goes in rounds. Threads refine a round's nodes against the same state, and their children are taken in a
/// fixed order, so the result does not depend on the number of threads.
/// </remarks>
/// <typeparam name="TNode">A set of solutions with its lower bound.</typeparam>
/// <param name="budget">Threads and time.</param>
/// <param name="mostWaiting">How many nodes the queue may hold.</param>
/// <param name="mostNodes">How many nodes may be queued in all.</param>
internal abstract class BranchAndBound<TNode>(Budget budget, int mostWaiting, int mostNodes)
    where TNode : class
{
    private readonly PriorityQueue<TNode, (double Priority, int Age)> queue = new();
    private int nodeCount;

    /// <summary>The least bound of everything that has left the search.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether every node that has left the search was finished.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>Whether the search gave up because it had made too many nodes.</summary>
    public virtual bool IsExhausted => queue.Count > mostWaiting || nodeCount > mostNodes;

    /// <summary>Why a gap remains, if one does.</summary>
    public StopReason Reason => this switch
    {
        { IsComplete: true } => StopReason.Precision,
        { IsExhausted: true } => StopReason.Effort,
        _ => budget.Reason ?? StopReason.Effort,
    };

    /// <summary>Whether there is something to return if the search stops now.</summary>
    public abstract bool HasAnswer { get; }

    protected Budget Budget => budget;

    /// <summary>Whether time is up. It never is before there is an answer.</summary>
    protected bool MustStop => HasAnswer && budget.IsSpent();

    /// <summary>How many nodes make a round. More keep threads busy, but may turn out to have been needless.</summary>
    protected abstract int RoundSize(int waiting);

    /// <summary>Whether to start no round with this node at the head of the queue.</summary>
    protected abstract bool StopsAt(TNode first);

    /// <summary>Whether a node stays in the queue and ends the round, since all behind it are no better.</summary>
    protected virtual bool Defers(TNode node) => false;

    /// <summary>Closes a node if its bound shows that it is of no interest, and tells whether it did.</summary>
    protected abstract bool Prune(TNode node);

    /// <summary>Gets ready to refine a round's nodes, and returns the threads that are to do so.</summary>
    protected abstract Workers BeginRound(List<TNode> round);

    /// <summary>Learns from a child. All children of a round are inspected before the first is taken.</summary>
    protected virtual void Inspect(TNode child)
    {
    }

    /// <summary>Closes a child, or queues it.</summary>
    protected abstract void Take(TNode child);

    /// <summary>Lets a node leave the search, with a call of <see cref="RecordBound"/>.</summary>
    protected abstract void Close(TNode node);

    /// <summary>Reports progress, given the head of the queue.</summary>
    protected abstract void Report(TNode first);

    /// <summary>Queues a node. A lower priority goes first, and among equals the latest.</summary>
    protected void Enqueue(TNode node, double priority)
    {
        nodeCount++;
        queue.Enqueue(node, (priority, -nodeCount));
    }

    /// <summary>Accounts for solutions that leave the search.</summary>
    protected void RecordBound(double bound) => Bound = Math.Min(Bound, bound);

    protected void MarkIncomplete() => IsComplete = false;

    /// <summary>Gives up, and forgets the waiting nodes. The caller must account for their solutions.</summary>
    protected void Abandon()
    {
        queue.Clear();
        nodeCount = mostNodes + 1;
    }

    /// <summary>Runs rounds until the queue is empty or the search must stop. It may be called again.</summary>
    /// <param name="refine">Gives a node's children with their bounds, on the thread of the given number.</param>
    protected void RunRounds(Func<TNode, int, List<TNode>> refine)
    {
        List<TNode> round = [];
        while (queue.TryPeek(out TNode? first, out _) && !IsExhausted && !StopsAt(first))
        {
            Report(first);
            FillRound(round);
            var families = new List<TNode>[round.Count];
            BeginRound(round).For(round.Count, (k, worker) => families[k] = refine(round[k], worker));
            foreach (List<TNode> children in families)
            {
                foreach (TNode child in children)
                {
                    Inspect(child);
                }
            }

            foreach (List<TNode> children in families)
            {
                foreach (TNode child in children)
                {
                    Take(child);
                }
            }
        }
    }

    /// <summary>Closes all nodes that still wait. One that cannot be pruned leaves the search incomplete.</summary>
    protected void CloseWaiting()
    {
        if (IsExhausted)
        {
            // The search stays exhausted once its queue is empty.
            nodeCount = mostNodes + 1;
        }

        while (queue.TryDequeue(out TNode? node, out _))
        {
            if (!Prune(node))
            {
                MarkIncomplete();
                Close(node);
            }
        }
    }

    private void FillRound(List<TNode> round)
    {
        round.Clear();
        int size = RoundSize(queue.Count);
        while (round.Count < size && queue.TryPeek(out TNode? node, out _) && !Defers(node))
        {
            queue.Dequeue();
            if (!Prune(node))
            {
                round.Add(node);
            }
        }
    }
}
