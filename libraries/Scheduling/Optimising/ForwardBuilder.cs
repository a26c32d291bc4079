namespace RailOps.Scheduling;

/// <summary>
/// Settles a schedule one stretch of time after another, and anneals each stretch that adds to the cost before going
/// on. A queue is then undone where it begins, while moves are cheap. In a whole jammed day every move has to shift all
/// that waits behind it.
/// </summary>
/// <param name="spent">The budget's reading, as this worker has it.</param>
public sealed class ForwardBuilder(Search search, Annealer annealer, SearchParameters parameters, Func<double> spent)
{
    /// <summary>
    /// How many times its even share of the work a stretch may take, since a queue is cheapest to undo early.
    /// </summary>
    private const double Advance = 1.5;

    /// <summary>A stretch's share is spent in so many coolings, for as long as they gain.</summary>
    private const int Coolings = 3;

    /// <summary>So many stretches are expected to need work after the trouble has ended.</summary>
    private const int StretchesToRecover = 4;

    /// <summary>Builds the schedule forwards in time. Returns false if it meets a dead end, or is stopped.</summary>
    /// <param name="settle">Settles the graph's conflicts, as far as <see cref="Repair.Sight"/>.</param>
    /// <param name="trouble">The times between which conflicts are to be expected.</param>
    /// <param name="until">The budget's reading from which on the rest is only settled.</param>
    public bool Run(Func<bool> settle, (int Start, int End) trouble, double until)
    {
        var repair = search.Repair;
        long tuned = search.Graph.Cost;
        long sight = trouble.Start;
        long stride = parameters.Stretch;
        bool settled = true;
        while (settled && sight < int.MaxValue)
        {
            sight = spent() >= until ? int.MaxValue : Math.Min(int.MaxValue, sight + stride);
            repair.Sight = (int)sight;
            settled = settle();
            bool calm = search.Cost <= (1 + parameters.LeastRise) * tuned;
            if (settled && !calm)
            {
                double stretchesLeft = StretchesToRecover
                    + Math.Max(0, (double)(trouble.End - sight) / parameters.Stretch);
                Tune(tuned, (until - spent()) * Advance / stretchesLeft);
                tuned = search.Cost;
            }

            stride = calm && sight > trouble.End ? 2 * stride : parameters.Stretch;
        }

        repair.Sight = int.MaxValue;
        return settled;
    }

    private void Tune(long before, double units)
    {
        for (int cooling = 0; cooling < Coolings && search.Cost > (1 + parameters.LeastRise) * before; cooling++)
        {
            long start = search.Cost;
            annealer.Cool(spent() + (units / Coolings));
            if (cooling > 0 && search.Cost > (1 - parameters.LeastRise) * start)
                return;
        }
    }
}
