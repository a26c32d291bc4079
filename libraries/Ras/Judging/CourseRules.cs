using static RailOps.Ras.JudgedDay;

namespace RailOps.Ras;

/// <summary>The rules that each course must keep by itself.</summary>
public static class CourseRules
{
    public const int MostEarly = 300;

    private const int LeastDwell = 30;

    public static void Check(JudgedDay day, Rules rules)
    {
        foreach (var course in day.Cancelled.Where(course => course.HasLeft))
            day.Break("past", $"{course.Id} is cancelled, but has left already");
        foreach (var journey in day.Journeys)
        {
            Ends(day, journey);
            for (int index = 0; index < journey.Visits.Length; index++)
            {
                if (index > 0)
                    Running(day, journey, index - 1);
                if (index > 0 && index < journey.Visits.Length - 1 && journey.CallAt(index).Departed is null)
                    Dwelling(day, journey, index);
                if (!journey.CallAt(index).Node.Tracks.Exists(track => track.Name == journey.Visits[index].Track))
                {
                    day.Break(
                        "track", $"{At(journey, index)} takes track {journey.Visits[index].Track}, which is not there");
                }
            }

            foreach (var (index, time, planned, realised) in Events(journey))
            {
                if (realised is null ? time < day.Incident.Now : time != realised)
                {
                    day.Break(
                        "past",
                        $"{At(journey, index)} has {Clock(time)},"
                            + $" but {(realised is { } real ? $"it was {Clock(real)}" : "that is past")}");
                }
            }

            var earliest = Events(journey).Where(one => one.Realised is null).DefaultIfEmpty()
                .MaxBy(one => one.Planned - one.Time);
            if (rules == Rules.Strict && earliest.Planned - earliest.Time > MostEarly)
            {
                day.Break(
                    "early",
                    $"{At(journey, earliest.Index)} is {earliest.Planned - earliest.Time} s early,"
                        + $" at {Clock(earliest.Time)}");
            }
        }
    }

    private static string At(MatchedRun journey, int visit) =>
        $"{journey.Course.Id} at {journey.CallAt(visit).Node.Code}";

    private static IEnumerable<(int Index, int Time, int Planned, int? Realised)> Events(MatchedRun journey)
    {
        for (int index = 1; index < journey.Visits.Length; index++)
        {
            var from = journey.CallAt(index - 1);
            var to = journey.CallAt(index);
            yield return (index - 1, journey.Visits[index - 1].Departure, from.Departure, from.Departed);
            yield return (index, journey.Visits[index].Arrival, to.Arrival, to.Arrived);
        }
    }

    private static void Ends(JudgedDay day, MatchedRun journey)
    {
        var course = journey.Course;
        if ((journey.First > 0 && course.HasLeft) || course.Calls[journey.Last].Departed is not null)
            day.Break("past", $"{course.Id} is cut where it has run already");
        if (!course.HasLeft && course.Calls[0].Departure + course.LateBy
            - journey.Visits[0].Departure is > 0 and int soon)
        {
            day.Break("late departure", $"{At(journey, 0)} leaves {soon} s before it can");
        }
    }

    private static void Running(JudgedDay day, MatchedRun journey, int from)
    {
        var link = journey.CallAt(from).Onward!;
        var leaves = journey.Visits[from].Departure;
        int least = link.SlowRuns.Where(band => band.Covers(leaves))
            .Select(band => band.Value)
            .FirstOrDefault(link.Runs[journey.Manner(from)]);
        int takes = journey.Visits[from + 1].Arrival - leaves;
        if (takes < least && journey.CallAt(from + 1).Arrived is null)
            day.Break("running", $"{At(journey, from)} takes {takes} s to {link.To.Code}, and needs {least}");
    }

    private static void Dwelling(JudgedDay day, MatchedRun journey, int index)
    {
        var call = journey.CallAt(index);
        var visit = journey.Visits[index];
        int stands = visit.Departure - visit.Arrival;
        int least = !visit.Stops
            ? 0
            : call.Node.LongDwells.Where(band => band.Covers(visit.Arrival)).Select(band => band.Value)
                .Append(LeastDwell).Max();
        if (stands < Math.Max(least, call.HeldFor))
            day.Break("dwell", $"{At(journey, index)} stands {stands} s, and needs {Math.Max(least, call.HeldFor)}");
        else if (!visit.Stops && stands > 0)
            day.Break("dwell", $"{At(journey, index)} is to pass, but stands {stands} s");
    }
}
