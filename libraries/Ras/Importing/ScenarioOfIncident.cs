using RailOps.Model;

namespace RailOps.Ras;

/// <summary>A workbook's incident and penalties as an ordinary scenario, priced in pounds.</summary>
public static class ScenarioOfIncident
{
    /// <summary>What the first stop that a course skips costs, as a multiple of its worth.</summary>
    private const int FirstSkip = 35;

    private const int Slight = 60;

    public static IEnumerable<string> Approximations(Incident incident)
    {
        yield return "Nothing runs early. The past is as timetabled,"
            + " but for the trains that are a minute or more late now";
        yield return "Every skipped stop costs as a course's first,"
            + " and a cancelled leg as its share of skipping them all";
        yield return "Gaps cost only beyond the timetable's own, and within one band of the day."
            + " Lesser measures have small prices";
        if (incident.Nodes.Values.Any(node => node.LongDwells is not []))
        {
            yield return "A station's long dwell is a delay of each train that would come while it lasts,"
                + " which cannot pass to avoid it";
        }

        if (incident.Links.Values.Any(link => link.SlowRuns is not []))
            yield return "A slow link is a speed restriction, which holds in both directions";
    }

    /// <exception cref="ModelException">It does not fit the railway.</exception>
    public static Scenario Build(Incident incident, Railway railway)
    {
        var dwells = LongDwells(incident);
        var scenario = new Scenario(new(incident.Now))
        {
            Disruptions =
            [
                .. from link in incident.Links.Values
                from window in link.SlowRuns
                let planned = Legs(incident, link).Select(leg => leg.Next.Arrival - leg.Call.Departure).Order().ToList()
                where planned is not [] && window.Value > planned[planned.Count / 2] && window.Until >= window.From
                select new SpeedRestriction(
                    link.From.Code,
                    link.To.Code,
                    new(window.From),
                    new(window.Until + 1),
                    window.Value - planned[planned.Count / 2]),
            ],
            Delays =
            [
                .. incident.Courses.Where(course => !course.IsOver)
                    .SelectMany(course => DelaysOf(course, incident.Now, dwells)),
            ],
            Policy = PolicyOf(incident, railway),
        };
        scenario.Validate(railway);
        return scenario;
    }

    private static IEnumerable<(Call Call, Call Next)> Legs(Incident incident, LineLink link) =>
        incident.Courses.SelectMany(course => course.Planned.Zip(course.Planned.Skip(1)))
            .Where(leg => leg.First.Onward == link);

    private static IEnumerable<Delay> DelaysOf(Course course, int now, Dictionary<Call, int> dwells)
    {
        var left = Array.FindLast(course.Calls, call => call.Departed is not null);
        var next = Array.Find(course.Calls[..^1], call => call.Departed is null);
        int late = Math.Max(
            left is null ? course.LateBy ?? 0 : left.Departed!.Value - left.Departure, now - next?.Departure ?? 0);
        if (next is not null && (late >= Slight || (left is null && course.LateBy > 0)))
            yield return new(DelayKind.LateDeparture, course.Id, next.Node.Code, late);
        foreach (var call in course.Calls[1..^1].Where(call => call.Departed is null))
        {
            if (Math.Max(call.HeldFor, dwells.GetValueOrDefault(call))
                - (call.Departure - call.Arrival) is > 0 and int longer)
            {
                yield return new(DelayKind.LongerDwell, course.Id, call.Node.Code, longer);
            }
        }
    }

    // Trains queue, so only the first few that are due come while the incident lasts.
    private static Dictionary<Call, int> LongDwells(Incident incident)
    {
        Dictionary<Call, int> dwells = new(ReferenceEqualityComparer.Instance);
        var queues =
            from course in incident.Courses
            from call in course.Calls[1..^1]
            where call is { Stops: true, Departed: null, Node.LongDwells: not [] }
            orderby call.Arrived ?? call.Arrival
            group call by (call.Node, course.Direction);
        foreach (var queue in queues)
        {
            int free = 0;
            foreach (var call in queue)
            {
                int comes = call.Arrived ?? Math.Max(free, call.Arrival);
                dwells[call] = call.Node.LongDwells.Find(window => window.Covers(comes)).Value;
                free = comes + dwells[call]
                    + call.Onward!.Headways[LineLink.Manner(true, true), LineLink.Manner(true, true)];
            }
        }

        return dwells;
    }

    private static Policy PolicyOf(Incident incident, Railway railway)
    {
        var services = incident.Courses.FindAll(course => course.CarriesPassengers);
        double skips = services.Sum(course => Terms.CutOff(course, 1, 0).Sum(worth => (double)worth));
        var costs = new Costs
        {
            ArrivalDelay = 0.01,
            DestinationDelay = Math.Round((double)Terms.SecondLate / Terms.Pound, 3),
            DestinationThreshold = Terms.Late,
            CancelledLeg = Math.Round(
                FirstSkip * skips / Math.Max(1, services.Sum(course => course.Planned.Length - 1))),
            Shunt = 100,
            PlatformChange = 1,
            OpenLineHold = 0.1,
            EmptyLeg = 10,

            // The competition's penalty has no such terms.
            LongDelay = 0,
            Standing = 0,
            WastedLeg = 0,
        };
        var comes = services
            .SelectMany(course =>
                course.Planned[..^1].Select(call => (course.Direction, call.Onward!.From, call.Onward.To)))
            .Distinct()
            .ToLookup(leg => (leg.To, leg.Direction), leg => leg.From.Code);
        int headway = railway.Sections.Select(section => section.Headway ?? 0).Order()
            .ElementAtOrDefault(railway.Sections.Count / 2);
        return new()
        {
            Headway = headway,
            PlatformGap = headway,
            TurnTime = Terms.ChangeOfEnds,
            ShuntTime = Terms.ChangeOfEnds / 2,
            MinDwell = Terms.Dwell,
            Costs = costs,
            CostsByCategory = railway.Trains.Where(train => train.Category == RailwayOfIncident.Empty).Take(1)
                .ToDictionary(train => train.Category!, _ =>
                    costs with { ArrivalDelay = 0, DestinationDelay = 0, CancelledLeg = 5 }),
            SkippedStops =
            [
                .. from node in incident.Nodes.Values
                   from value in node.Values
                   from neighbour in comes[(node, value.Direction)]
                   where value.Band.Until > value.Band.From
                   select During(new StopPrice(node.Code, FirstSkip * value.Band.Value), neighbour, value.Band),
            ],
            Frequency =
            [
                .. from node in incident.Nodes.Values
                   where node.Measured is not null
                   from neighbour in comes[(node, node.Measured!.Value)]
                   from band in incident.Frequency
                   where band.Until > band.From
                   select During(
                       new FrequencyTarget(node.Code, band.Value, (double)Terms.SecondOfGap / Terms.Pound), neighbour,
                       band),
            ],
        };
    }

    private static T During<T>(T term, string neighbour, Band band)
        where T : StationTerm => term with { From = neighbour, Start = new(band.From), End = new(band.Until) };
}
