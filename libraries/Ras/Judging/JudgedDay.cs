namespace RailOps.Ras;

/// <param name="Rule">A short name, such as <c>headway</c>.</param>
public sealed record Breach(string Rule, string Message);

/// <summary>A solution laid over its incident, and the rules that it has been found to break.</summary>
public sealed class JudgedDay
{
    public JudgedDay(Incident incident, Solution solution)
    {
        Incident = incident;
        var unrun = incident.Courses.ToDictionary(course => course.Id, StringComparer.OrdinalIgnoreCase);
        foreach (var run in solution.Runs)
        {
            if ((unrun.Remove(run.Course, out var course) ? Matched(course, run.Visits) : Extra(run)) is { } journey)
            {
                Journeys.Add(journey);
            }
            else
            {
                Break(
                    "route",
                    $"{run.Course} does not follow"
                        + $" {(course is null ? "the links of one direction" : "an unbroken part of its route")}");
            }
        }

        Cancelled = [.. incident.Courses.Where(course => unrun.ContainsKey(course.Id))];
        var journeys = Journeys.DistinctBy(one => one.Course.Id, unrun.Comparer)
            .ToDictionary(one => one.Course.Id, unrun.Comparer);
        foreach (var duty in solution.Duties)
        {
            foreach (string id in duty.Courses.Where(id => journeys.GetValueOrDefault(id) is not { Set: null }))
            {
                Break("duty", $"{duty.Id} works {id},"
                    + $" which {(journeys.ContainsKey(id) ? "another set works too" : "does not run")}");
            }

            List<MatchedRun> worked =
            [
                .. duty.Courses.Select(journeys.GetValueOrDefault).OfType<MatchedRun>()
                    .OrderBy(one => one.Visits[0].Departure),
            ];
            foreach (var (index, journey) in worked.Index())
            {
                journey.Set = duty.Id;
                journey.Next = worked.ElementAtOrDefault(index + 1);
            }

            Duties.Add((duty.Id, worked));
        }
    }

    public Incident Incident { get; }

    public List<MatchedRun> Journeys { get; } = [];

    public List<Course> Cancelled { get; }

    public List<(string Id, List<MatchedRun> Journeys)> Duties { get; } = [];

    public List<Breach> Breaches { get; } = [];

    public static string Clock(int time) => $"{time / 3600:00}:{time / 60 % 60:00}:{time % 60:00}";

    public void Break(string rule, string message) => Breaches.Add(new(rule, message));

    // Rows may be numbered afresh, and may have a planned end that the realised course lacks.
    private static MatchedRun? Matched(Course course, Visit[] visits)
    {
        var fits = Enumerable.Range(0, Math.Max(0, course.Planned.Length - visits.Length + 1))
            .Where(start => visits.Index()
                .All(visit => visit.Item.Node.Equals(
                    course.Planned[start + visit.Index].Node.Code, StringComparison.OrdinalIgnoreCase)));
        int start = fits.OrderBy(start => course.Planned[start].Number != visits[0].Number).FirstOrDefault(-1);
        int first = start - Array.FindIndex(course.Planned, call => call.Number == course.Calls[0].Number);
        Visit[] kept = [.. visits.Skip(-first).Take(course.Calls.Length - Math.Max(0, first))];
        if (start < 0 || kept.Length < 2)
            return null;
        (kept[0], kept[^1]) =
            (kept[0] with { Arrival = kept[0].Departure }, kept[^1] with { Departure = kept[^1].Arrival });
        return new(course, Math.Max(0, first), kept);
    }

    // An empty run has the direction of its links, and cannot change ends on the way.
    private MatchedRun? Extra(CourseRun run)
    {
        TimingPoint[] nodes =
            [.. run.Visits.Select(visit => Incident.Nodes.GetValueOrDefault(visit.Node)).OfType<TimingPoint>()];
        LineLink[] links = [.. nodes.Zip(nodes.Skip(1)).Select(Incident.Links.GetValueOrDefault).OfType<LineLink>()];
        if (links is [] || links.Length < run.Visits.Length - 1 || Array.Exists(links, link => link.Runs.Contains(-1)))
            return null;
        if (links.Select(link => link.Direction).OfType<Direction>().Distinct().Count() > 1)
            return null;
        var calls = run.Visits.Select(
            (visit, index) =>
                new Call(visit.Number, nodes[index], visit.Arrival, visit.Departure, visit.Track, visit.Stops)
                {
                    Onward = links.ElementAtOrDefault(index),
                });
        var direction = Array.Find(links, link => link.Direction is not null)?.Direction ?? Direction.East;
        return new(new Course(run.Course, direction, [.. calls]) { IsExtra = true }, 0, run.Visits);
    }
}
