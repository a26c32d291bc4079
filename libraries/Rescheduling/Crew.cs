using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling;

/// <summary>The workers, each with its own schedule.</summary>
internal sealed class Crew(Instance instance, Budget budget)
{
    private readonly Schedule?[] _schedules = new Schedule?[budget.Workers];
    private int _jobsStarted;

    /// <summary>A schedule for work between runs.</summary>
    public Schedule First => ScheduleOf(0);

    /// <summary>The trains at which builds have failed.</summary>
    public IReadOnlyList<int> Suspects => [.. _schedules.SelectMany(schedule => schedule?.Suspects ?? []).Distinct().Order()];

    /// <summary>Runs the jobs and returns when all are done. Workers take them as they come free or, under a work limit, in turn.</summary>
    public void Run(params IReadOnlyList<Action<Schedule>> jobs)
    {
        int workers = Math.Min(jobs.Count, _schedules.Length), taken = workers - 1;
        long steps = 0;
        Threads.SideBySide(workers, Work);
        _jobsStarted += jobs.Count;
        budget.Charge(1 + ((double)steps / Budget.StepsPerUnit / Math.Max(1, workers)));

        void Work(int worker)
        {
            for (int job = worker; job < jobs.Count; job = budget.IsWork ? job + workers : Interlocked.Increment(ref taken))
            {
                var schedule = ScheduleOf(worker);
                schedule.Dice.Seed(instance.Request.Seed, _jobsStarted + job);
                schedule.Graph.Work = 0;
                jobs[job](schedule);
                Interlocked.Add(ref steps, schedule.Graph.Work);
            }
        }
    }

    private Schedule ScheduleOf(int worker) => _schedules[worker] ??= new Schedule(instance);
}
