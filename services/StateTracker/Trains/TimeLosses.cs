using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.StateTracker.Trains;

/// <summary>
/// What each train has lost beyond the plans that were in force. Every new plan takes in the lateness so far, so the
/// loss is added up step by step, from how far the train is behind the plan of that moment.
/// </summary>
internal sealed class TimeLosses(OperatingDay day, TrainRecords progress)
{
    private readonly Timetable _timetable = day.Railway.Timetable;
    private readonly SortedDictionary<TrainIndex, Loss> _byTrain = [];

    /// <param name="expected">
    /// Events still to come that are overdue or forecast, each with the soonest that it can be.
    /// </param>
    /// <param name="cancelled">The legs that do not run.</param>
    public void Review(Day plan, IEnumerable<(int Id, int Time)> expected, HashSet<CallIndex> cancelled)
    {
        var toCome = expected.ToLookup(one => day.Rows[Events.RowOf(one.Id)].Train);
        for (var train = TrainIndex.First; train < day.Runs.Count; train++)
        {
            if (_byTrain.TryGetValue(train, out var loss) && cancelled.Contains(loss.FromLeg))
                _byTrain.Remove(train);

            // The past before a train's latest event has been measured at earlier steps.
            var (latest, mostLate) = PastOf(train);
            var worst = latest;
            foreach (var one in toCome[train].Where(one => !cancelled.Contains(Events.LegOf(one.Id))))
            {
                if (Behind(plan, one) > Behind(plan, worst))
                    worst = one;
                mostLate = Math.Max(mostLate, one.Time - day.Rows.Planned(one.Id));
            }

            Measure(train, plan, worst, mostLate);
        }
    }

    /// <summary>Takes over from another day, for the trains that both have.</summary>
    public void TakeOver(TimeLosses old)
    {
        var kept = new Snapshot();
        old.WriteTo(kept);
        Restore(kept);
    }

    public void Restore(Snapshot snapshot)
    {
        foreach (var lost in snapshot.TimeLost)
        {
            var leg = day.RowOf(lost.Measured.Train, lost.FromCall);
            if (leg.Exists && !day.Rows[leg].IsLast && day.Read(lost.Measured) is var (row, kind, time, _))
                _byTrain[day.Rows[leg].Train] = new Loss(lost.Seconds, leg, (Events.Of(row, kind), time));
        }
    }

    public void WriteTo(Snapshot snapshot) => snapshot.TimeLost.AddRange(_byTrain.Values.Select(loss => new LostTime
    {
        Seconds = loss.Seconds,
        FromCall = day.CallOf(loss.FromLeg),
        Measured = day.Record(
            new Hold(Events.RowOf(loss.Measured.Id), Events.KindOf(loss.Measured.Id), loss.Measured.Time)),
    }));

    private static int Behind(Day plan, (int Id, int Time) one) =>
        one.Id < 0 || plan.TimeOf(one.Id) == Day.NoTime ? 0 : Math.Max(0, one.Time - plan.TimeOf(one.Id));

    /// <summary>
    /// The train's latest event, with -1 for none, and the most that it has been behind the timetable.
    /// </summary>
    private ((int Id, int Time) Latest, int MostLate) PastOf(TrainIndex train)
    {
        var latest = (-1, 0);
        int mostLate = 0;
        for (int id = Events.Departure(_timetable.FirstRow(train));
            id <= Events.Arrival(_timetable.LastRow(train)); id++)
        {
            if (!progress.Happened(id))
                continue;
            latest = (id, progress[id]);
            mostLate = Math.Max(mostLate, progress[id] - day.Rows.Planned(id));
        }

        return (latest, mostLate);
    }

    private void Measure(TrainIndex train, Day plan, (int Id, int Time) worst, int mostLate)
    {
        var loss = _byTrain.GetValueOrDefault(train, new Loss(0, new CallIndex(int.MaxValue), (-1, 0)));
        var (id, presumed) = loss.Measured;
        if (id >= 0 && progress.Happened(id) && progress[id] < presumed)
            loss = new Loss(Math.Max(0, loss.Seconds - (presumed - progress[id])), loss.FromLeg, (id, progress[id]));

        // A plan that has not yet taken in the last measurement is still behind by that much, which must not count
        // twice.
        int added = Behind(plan, worst) - Behind(plan, loss.Measured);
        if (added > 0)
            loss = new Loss(loss.Seconds + added, CallIndex.Min(loss.FromLeg, Events.LegOf(worst.Id)), worst);

        // A report may show that a silence or a forecast was a false alarm.
        loss = loss with { Seconds = Math.Min(loss.Seconds, Math.Min(mostLate, Limits.Duration)) };
        if (loss.Seconds > 0)
            _byTrain[train] = loss;
        else
            _byTrain.Remove(train);
    }

    private readonly record struct Loss(int Seconds, CallIndex FromLeg, (int Id, int Time) Measured);
}
