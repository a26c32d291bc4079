using RailOps.Contracts.Store;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>
/// A cancellation that was imposed on a plan was never its decision. Once it is lifted, the tracker and the solver both
/// read the plan as running those legs, so that time does not make the cancellation final and taking it back costs
/// nothing.
/// </summary>
public static class Reinstatement
{
    /// <summary>
    /// The legs that the plan had to cancel, for the operator or because their trains were set aside.
    /// </summary>
    public static HashSet<CallIndex> ImposedOn(this OperatingDay day, StoredPlan plan) =>
        [.. day.LegsOf(plan.Imposed), .. day.LegsOf(plan.Summary.Stranded)];

    /// <summary>The legs that no plan of a step may run. Some are the operator's, who may yet take them back.</summary>
    public static HashSet<CallIndex> CancelledIn(this OperatingDay day, Snapshot snapshot) =>
        [.. day.LegsOf(snapshot.Committed.Select(one => one.Cancellation).OfType<CancelledLegs>())];

    public static IEnumerable<CallIndex> LegsOf(this OperatingDay day, IEnumerable<CancelledLegs> cuts) =>
        cuts.SelectMany(cut => day.LegsOf(cut.Train, cut.FromCall, cut.ToCall));

    public static IEnumerable<CallIndex> LegsOf(this OperatingDay day, IEnumerable<Contracts.StrandedTrain> stranded) =>
        stranded.SelectMany(one => day.LegsOf(one.Train, one.Call, int.MaxValue));

    /// <summary>The plan with these legs running, each as late as its train was before it.</summary>
    public static Plan Running(this Plan plan, OperatingDay day, HashSet<CallIndex> legs)
    {
        if (legs.Count == 0)
            return plan;
        var restored = plan with { Trains = [.. plan.Trains.Select(train => Running(train, day, legs))] };
        return restored.WithLinksThatFit(day.Railway);
    }

    private static IEnumerable<CallIndex> LegsOf(
        this OperatingDay day, Contracts.TrainRun run, int fromCall, int toCall)
    {
        for (int call = fromCall; call < toCall && day.RowOf(run, call + 1).Exists; call++)
            yield return day.RowOf(run, call);
    }

    private static PlannedTrain Running(PlannedTrain train, OperatingDay day, HashSet<CallIndex> legs)
    {
        var first = day.Railway.Timetable.FirstRow(day.Railway.Timetable.Find(train.Id, "train"));
        PlannedCall[] calls = [.. train.Calls];
        int late = 0;
        for (int call = 0; call < calls.Length - 1; call++)
        {
            var row = first + call;
            if (calls[call].Arrival is { } arrival)
                late = Math.Max(0, arrival.Seconds - day.Rows[row].Arrival);
            if (calls[call].Departure is not null || !legs.Contains(row))
                continue;
            calls[call] = calls[call] with { Departure = Later(day.Rows[row].Departure) };
            calls[call + 1] = calls[call + 1] with { Arrival = Later(day.Rows[row.Next].Arrival) };
        }

        return train with { Calls = calls };

        ServiceTime Later(int planned) => new(Math.Min(planned + late, ServiceTime.MaxValue.Seconds));
    }
}
