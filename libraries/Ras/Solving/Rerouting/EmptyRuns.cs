namespace RailOps.Ras;

/// <summary>
/// The empty runs that may be added: between the ends, and by the way, of one that the timetable has.
/// </summary>
internal sealed class EmptyRuns(Incident incident)
{
    private readonly ILookup<TimingPoint, Course> _byEnd = incident
        .Courses.Where(course => !course.CarriesPassengers && course.Planned[0].Node != course.Planned[^1].Node)
        .Where(course =>
            course.Planned.Select(call => call.Onward?.Direction).OfType<Direction>().Distinct()
                .SequenceEqual([course.Direction]))
        .OrderBy(Duration)
        .DistinctBy(course => (course.Planned[0].Node, course.Planned[^1].Node))
        .ToLookup(course => course.Planned[^1].Node);

    private readonly HashSet<string> _ids =
        new(incident.Courses.Select(course => course.Id), StringComparer.OrdinalIgnoreCase);

    public const long Price = 100 * Terms.Pound;

    public static int Duration(Course pattern) => pattern.Planned[^1].Arrival - pattern.Planned[0].Departure;

    public IEnumerable<Course> To(TimingPoint node) => _byEnd[node];

    /// <summary>The quickest to a depot, or null.</summary>
    public Course? Home(TimingPoint from) =>
        _byEnd.Where(runs => runs.Key.IsDepot).SelectMany(runs => runs).Where(run => run.Planned[0].Node == from)
            .MinBy(Duration);

    /// <param name="taken">The courses of the draft that it is for.</param>
    public Course Copy(Course pattern, int arrival, IEnumerable<Course> taken)
    {
        var ids = taken.Select(course => course.Id).ToHashSet();
        string id = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => $"EMPTY_{number}")
            .First(id => !_ids.Contains(id) && !ids.Contains(id));
        int shift = arrival - pattern.Planned[^1].Arrival;
        var calls = Array.ConvertAll(pattern.Planned, call =>
            call with
            {
                Arrival = call.Arrival + shift,
                Departure = call.Departure + shift,
            });
        return new(id, pattern.Direction, calls) { IsExtra = true };
    }
}
