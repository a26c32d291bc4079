using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Auto;

/// <summary>
/// Builds a plan a stretch of time after another, and anneals each stretch that adds to the cost before going on. A jam is then undone
/// where it begins, while moves are cheap. In a whole jammed day every move has to shift all that queues behind it.
/// </summary>
internal sealed class Rolling(Schedule schedule, Budget budget)
{
    private const int Stretch = 600;

    /// <summary>By what share of the cost a stretch must add to be annealed at all, and to be annealed again for longer.</summary>
    private const double Rise = 0.01, Jam = 0.05;

    private const int MostCoolings = 4;

    /// <summary>In units. Each further cooling of a stretch is longer by as much.</summary>
    private const double FirstCooling = 15;

    /// <summary>How many times its even share of the work a stretch may take. A jam is cheapest to undo early.</summary>
    private const double Advance = 2.5;

    private readonly Annealing _annealing = new(schedule, budget);

    /// <param name="units">The most for annealing. What is left of the day by then is only settled.</param>
    /// <returns>Null if it meets a dead end, or is stopped.</returns>
    public Candidate? Run(Draft draft, Rule rule, double units)
    {
        var (search, disruptions) = (schedule.Search, schedule.Instance.Request.Scenario.Disruptions);
        int start = Math.Max(schedule.Instance.Now, disruptions.Select(one => one.Start.Seconds).DefaultIfEmpty().Min());
        int end = disruptions.Select(one => one.End.Seconds).Append(start).Max();
        double until = budget.SpentBy(schedule) + units;
        try
        {
            search.Repair.Sight = start + Stretch;
            bool built = schedule.Build(draft, rule, noise: 0, budget.Stop);
            for (long tuned = 0, stride = Stretch; built && search.Repair.Sight < int.MaxValue; built = schedule.Resume(rule, budget.Stop))
            {
                bool calm = search.Cost <= (1 + Rise) * tuned;
                double stretchesLeft = 1 + Math.Max(0, (double)(end - search.Repair.Sight) / Stretch);
                tuned = calm ? tuned : Tune(tuned, (until - budget.SpentBy(schedule)) * Math.Min(1, Advance / stretchesLeft));
                stride = calm && search.Repair.Sight > end ? 2 * stride : Stretch;
                bool spent = budget.SpentBy(schedule) >= until;
                search.Repair.Sight = spent ? int.MaxValue : (int)Math.Min(int.MaxValue, search.Repair.Sight + stride);
            }

            return built ? schedule.Snapshot() : null;
        }
        finally
        {
            search.Repair.Sight = int.MaxValue;
        }
    }

    private long Tune(long before, double units)
    {
        double until = budget.SpentBy(schedule) + units;
        int coolings = 0;
        do
            _annealing.Cool(Math.Min(until, budget.SpentBy(schedule) + (++coolings * FirstCooling)));
        while (coolings < MostCoolings && before > 0 && schedule.Search.Cost > (1 + Jam) * before);
        return schedule.Search.Cost;
    }
}
