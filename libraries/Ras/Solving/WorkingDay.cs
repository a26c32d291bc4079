namespace RailOps.Ras;

/// <summary>A trip at a node.</summary>
internal readonly record struct TripCall(int Arrival, int Departure, string Track, bool Stops);

/// <summary>The part of a course that is run.</summary>
/// <param name="First">The call at which it starts.</param>
internal sealed record CoursePart(Course Course, int First, TripCall[] Halts)
{
    /// <summary>The course that its set works next.</summary>
    public Course? Next { get; init; }

    public int Last => First + Halts.Length - 1;

    public TimingPoint Start => Course.StartAt(First);

    public TimingPoint End => Course.EndAt(Last);

    /// <summary>Whether the trip's set stays on its track until the next course.</summary>
    public bool HoldsTrack => Terms.HoldsTrack(Course, Last);

    public bool Serves(int call) => call >= First && call <= Last;

    /// <summary>The whole course, as late as it was last seen.</summary>
    public static CoursePart Expected(Course course)
    {
        int late = course.LateBy ?? 0;
        return new(course, 0, Array.ConvertAll(course.Calls, call =>
            {
                late = Math.Max(0, (call.Departed - call.Departure)
                    ?? (call.Onward is null ? call.Arrived - call.Arrival : null) ?? late);
                int departure = call.Departed
                    ?? (call.Onward is null ? call.Arrived : null)
                    ?? Math.Max(call.Arrived ?? 0, call.Departure + late);
                int arrival = call == course.Calls[0] ? departure : call.Arrived ?? call.Arrival + late;
                bool stands = call is { Arrived: not null, Departed: null } or { HeldFor: > 0, Departed: null };
                return new TripCall(arrival, departure, call.Track, call.Stops || stands || departure > arrival);
            }));
    }
}

/// <summary>The day as the solver has it. Its times may be in conflict.</summary>
internal sealed record WorkingDay(CoursePart[] Trips)
{
    public static WorkingDay AsPlanned(Incident incident) =>
        new([
            .. incident.Sets.SelectMany(set =>
                set.Select((course, place) =>
                    CoursePart.Expected(course) with { Next = set.ElementAtOrDefault(place + 1) })),
        ]);

    public Solution ToSolution()
    {
        var byCourse = Trips.ToDictionary(trip => trip.Course);
        var followers = Trips.Select(trip => trip.Next).ToHashSet();
        var runs = Trips.OrderBy(trip => trip.Course.Id, StringComparer.Ordinal)
            .Select(trip => new CourseRun(trip.Course.Id, [
                .. trip.Halts.Zip(trip.Course.Calls[trip.First..], (halt, call) =>
                    new Visit(call.Number, call.Node.Code, halt.Arrival, halt.Departure, halt.Track, halt.Stops)),
            ]));
        var duties = Trips.Where(trip => !followers.Contains(trip.Course)).OrderBy(trip => trip.Halts[0].Departure)
            .Select((trip, set) => new Duty($"Set_{set + 1}", [.. From(trip.Course)]));
        return new([.. runs], [.. duties]);

        IEnumerable<string> From(Course? course)
        {
            for (; course is not null; course = byCourse[course].Next)
                yield return course.Id;
        }
    }
}
