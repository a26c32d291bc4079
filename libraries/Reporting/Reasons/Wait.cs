using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>What keeps an event from being sooner, other than its own train's running and dwelling.</summary>
/// <param name="After">The event that it waits for, or -1.</param>
internal readonly record struct Wait(Constraint Constraint, int After)
{
    /// <summary>By event.</summary>
    public static Dictionary<int, Wait> Of(IEnumerable<Binding> bindings, Railway railway)
    {
        return bindings.Where(binding => binding.Constraint is not (Constraint.Running or Constraint.Dwelling))
            .ToDictionary(one => Id(one.Event), one => new Wait(one.Constraint, one.After is { } after ? Id(after) : -1));

        int Id(TrainEvent point) => Events.Of(railway.Timetable.FirstRow(railway.Timetable.Find(point.Train, "")) + point.Call, point.Kind);
    }
}
