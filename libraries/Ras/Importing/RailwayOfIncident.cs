using RailOps.Model;

namespace RailOps.Ras;

/// <summary>A workbook's line and timetable as an ordinary railway.</summary>
public static class RailwayOfIncident
{
    public const string Passenger = "passenger", Empty = "empty";

    private const int LongestAtPlatform = 1800, BetweenPaths = 3600;

    public static string[] Approximations =>
    [
        "Every link has a track each way and one headway, its least. Only passenger stations have platforms",
        "A leg's least time is that for its planned stops, so a skipped stop saves only its dwell",
        "A set that stands over 30 min at a depot's platform ends its duty there, and the next starts afresh",
        "Each depot has a yard for the whole fleet. Its reserves have a path an hour, as empty runs",
    ];

    /// <exception cref="ModelException">The timetable is not sound.</exception>
    public static Railway Build(Incident incident, string name)
    {
        var served = incident.Courses.Where(course => course.CarriesPassengers).SelectMany(course => course.Planned)
            .Where(call => call.Stops).Select(call => call.Node).ToHashSet();
        var legs = incident.Courses
            .SelectMany(course => course.Planned[..^1].Select(call => (course.Direction, Link: call.Onward!)))
            .Distinct()
            .ToList();
        var next = incident.Sets.SelectMany(set => set.Zip(set.Skip(1)))
            .Where(turn => turn.First.Planned[^1] is var end
                && (!end.Node.IsDepot || !served.Contains(end.Node)
                    || turn.Second.Planned[0].Departure - end.Arrival <= LongestAtPlatform))
            .ToDictionary(turn => turn.First, turn => turn.Second.Id);
        var sections = legs.Select(leg => leg.Link)
            .GroupBy(link =>
                string.CompareOrdinal(link.From.Code, link.To.Code) < 0 ? (link.From, link.To) : (link.To, link.From))
            .Select(links => new Section(links.Key.Item1.Code, links.Key.Item2.Code)
            {
                Headway = links.Min(link => link.Headways.Cast<int>().Min()),
                Kilometres = links.First().Metres / 1000,
            });
        var used = legs.SelectMany(leg => (TimingPoint[])[leg.Link.From, leg.Link.To]).ToHashSet();
        return new(
            name,
            [.. incident.Nodes.Values.Where(used.Contains).Select(StationOf)],
            [.. sections],
            [
                .. incident.Courses.Select(course => TrainOf(course) with { Next = next.GetValueOrDefault(course) }),
                .. Paths(),
            ]);

        Station StationOf(TimingPoint node) =>
            new(node.Code)
            {
                Name = node.Name,
                Latitude = node.Latitude,
                Longitude = node.Longitude,
                CanTurn = node.IsDepot || node.ShortTurns.Count > 0,
                Yard = !node.IsDepot
                    ? null
                    : new(incident.Fleet)
                    {
                        Spare = node.Reserves == 0 ? [] : new Dictionary<string, int> { [""] = node.Reserves },
                    },
                Platforms =
                [
                    .. node.Tracks.Where(_ => served.Contains(node))
                        .GroupBy(track => track.Name, track => track.Direction)
                        .Select(track =>
                            node.IsDepot || node.ShortTurns.Count > 0
                                ? new Platform(track.Key)
                                : new Platform(track.Key)
                                {
                                    From =
                                    [
                                        .. legs.Where(leg => leg.Link.To == node && track.Contains(leg.Direction))
                                            .Select(leg => leg.Link.From.Code)
                                            .Distinct(),
                                    ],
                                    To =
                                    [
                                        .. legs.Where(leg => leg.Link.From == node && track.Contains(leg.Direction))
                                            .Select(leg => leg.Link.To.Code)
                                            .Distinct(),
                                    ],
                                }),
                ],
            };

        Train TrainOf(Course course, int shift = 0) =>
            new(
                course.Id,
                [
                    .. course.Planned.Select(
                        (call, index) =>
                            new TrainCall(
                                call.Node.Code,
                                index == 0 ? null : new(call.Arrival + shift),
                                call.Onward is null ? null : new(call.Departure + shift))
                            {
                                Passes = !call.Stops || !course.CarriesPassengers,
                                Platform = served.Contains(call.Node) ? call.Track : null,
                                MinRun =
                                    call.Onward?.Runs[LineLink.Manner(call.Stops, course.Planned[index + 1].Stops)],
                            }),
                ])
            {
                Category = course.CarriesPassengers ? Passenger : Empty,
                Line = course.CarriesPassengers
                    ? string.Join(
                        '–',
                        new[] { course.Planned[0].Node.Code, course.Planned[^1].Node.Code }.Order(
                            StringComparer.Ordinal))
                    : null,
            };

        IEnumerable<Train> Paths() =>
            from pattern in incident.Courses
                .Where(course => !course.CarriesPassengers && course.Planned[0].Node.Reserves > 0)
                .GroupBy(
                    course => course.Planned[0].Node,
                    (_, courses) =>
                        courses.GroupBy(course => course.Planned[^1].Node).MaxBy(alike => alike.Count())!.First())
            from hour in incident.Courses.Select(course => course.Planned[0].Departure / BetweenPaths)
                .Distinct().Order()
            select TrainOf(pattern, (hour * BetweenPaths) - pattern.Planned[0].Departure) with
            {
                Id = $"reserve-{pattern.Planned[0].Node.Code}-{hour}",
                IsEmptyRun = true,
            };
    }
}
