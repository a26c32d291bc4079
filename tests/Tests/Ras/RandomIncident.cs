using RailOps.Ras;
using RailOps.Scheduling;

namespace RailOps.Tests.Ras;

/// <summary>Other incidents on a workbook's line.</summary>
internal static class RandomIncident
{
    /// <summary>
    /// At a time up to the workbook's own, with what had been realised by then. The four kinds come in turn. It
    /// replaces the incident on the line's nodes and links, which it shares with the original.
    /// </summary>
    public static Incident On(Incident original, int seed)
    {
        var random = new SeededRandom();
        random.Seed(seed, 0);
        int opens = original.Courses.Min(course => course.Calls[0].Departure);
        int now = original.Now - random.Next(1 + ((original.Now - opens) * 4 / 5));
        var courses = original.Courses.ToDictionary(
            course => course,
            course => new Course(course.Id, course.Direction, course.Planned)
            {
                CarriesPassengers = course.CarriesPassengers,
                Calls = Array.ConvertAll(course.Calls, call =>
                    call with
                    {
                        Arrived = call.Arrived <= now ? call.Arrived : null,
                        Departed = call.Departed <= now ? call.Departed : null,
                        HeldFor = 0,
                    }),
            });
        original.Nodes.Values.ToList().ForEach(node => node.LongDwells.Clear());
        original.Links.Values.ToList().ForEach(link => link.SlowRuns.Clear());

        var stops = courses.Values.Where(course => course.CarriesPassengers)
            .SelectMany(course => course.Calls.Index().Skip(1).SkipLast(1), (course, stop) =>
                (Course: course, stop.Index, Call: stop.Item))
            .Where(stop => stop.Call is { Stops: true, Arrived: null } && stop.Call.Arrival < now + 900).ToList();
        var (course, index, call) = stops[random.Next(stops.Count)];
        var window = new Band(now, now + random.Next(900, 3600), 0);
        switch (seed % 4)
        {
            case 0:
                call.Node.LongDwells.Add(window with { Value = random.Next(120, 360) });
                break;
            case 1:
                call.Onward!.SlowRuns.Add(window with { Value = random.Next(300, 1500) });
                break;
            case 2:
                course.Calls[index] = call with { HeldFor = random.Next(600, 1800) };
                break;
            default:
                foreach (var late in courses.Values.Where(one => !one.HasLeft)
                    .OrderBy(one => one.Calls[0].Departure).Take(5))
                {
                    late.LateBy = random.Next(300, 1500);
                }

                break;
        }

        return original with
        {
            Now = courses.Values.SelectMany(one => one.Calls).Max(one => one.Departed ?? one.Arrived) ?? 0,
            Courses = [.. courses.Values],
            Sets = original.Sets.ConvertAll(set => set.ConvertAll(one => courses[one])),
        };
    }
}
