using System.ComponentModel;
using static RailOps.Model.ViolationList;

namespace RailOps.Model;

/// <summary>
/// Where the railway is in detail, a train takes a route that is there, and no two have a track section at once.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class BlockingRules
{
    public static void Check(Day day, ViolationList findings)
    {
        foreach (var (id, name) in day.NamedRoutes.Where(named =>
                day.RouteAt(Events.RowOf(named.Key), Events.KindOf(named.Key))?.Id != named.Value))
        {
            string way = Events.KindOf(id) == EventKind.Arrival ? "into" : "out of";
            findings.Add(
                RuleNames.Route,
                Events.RowOf(id),
                $"has route {name} {way} {findings.Station(Events.RowOf(id))},"
                    + " but there is no such route for its platform and track");
        }

        var times = new BlockingTimes(day);
        foreach (var leg in times.Legs.Where(leg => !day.Conditions.HasArrived(leg.Next)))
        {
            if (day.Departure[leg] + times.LeastRun(leg) - day.Arrival[leg.Next] is > 0 and int missing)
            {
                findings.Add(
                    RuleNames.Run, leg,
                    $"reaches {findings.Station(leg.Next)} {missing} s sooner than its track sections allow");
            }
        }

        // Two routes that cross often share several sections, and that is one fault.
        HashSet<(int, int)> reported = [];
        foreach (var users in times.All()
            .GroupBy(time => time.Place, (_, users) => users.OrderBy(time => times.TimeOf(time.From)).ToList())
        )
        {
            for (int first = 0; first < users.Count && !findings.HasPlenty; first++)
            {
                foreach (var second in users.Skip(first + 1)
                    .TakeWhile(next => times.TimeOf(next.From) < times.TimeOf(users[first].Until)))
                {
                    int apart = Apart(Span(users[first]), Span(second));
                    if (Needed(day, times, users[first], second) - apart is > 0 and int missing
                        && reported.Add((users[first].From.Event, second.From.Event)))
                    {
                        Report(users[first], second, missing);
                    }
                }
            }
        }

        (int, int) Span(BlockingTime time) => (times.TimeOf(time.From), times.TimeOf(time.Until));

        void Report(BlockingTime first, BlockingTime second, int missing)
        {
            var one = findings.Train(Events.RowOf(first.From.Event));
            var other = findings.Train(Events.RowOf(second.From.Event));
            string shortfall = missing > Limits.Duration ? "" : $", {missing} s too close";
            findings.Add(
                RuleNames.Blocking,
                $"trains {one} and {other} both have {Describe(day.Railway, first.Place)} at"
                    + $" {Clock(times.TimeOf(second.From))}{shortfall}",
                one,
                other);
        }
    }

    /// <summary>
    /// The least seconds between two times on one section: none, or less if the timetable has that. Null if they cannot
    /// conflict.
    /// </summary>
    public static int? Needed(Day day, BlockingTimes times, BlockingTime one, BlockingTime other)
    {
        bool same = one.Stay is { } stay
            ? PlatformRules.IsOneUnit(day, stay, other.Stay!.Value)
                || PlatformRules.IsOneUnit(day, other.Stay.Value, stay)
                || day.StandTogether(stay, other.Stay.Value)
            : day.Rows[Events.RowOf(one.From.Event)].Train == day.Rows[Events.RowOf(other.From.Event)].Train
                || day.RunTogether(Events.LegOf(one.From.Event), Events.LegOf(other.From.Event));
        bool wereToBeOne = one.Stay is { } own
            ? PlatformRules.WereToStandTogether(day, own, other.Stay!.Value)
            : day.Railway.Timetable.Formations.AreCoupled(Events.LegOf(one.From.Event), Events.LegOf(other.From.Event));
        return same || (HasBegun(one) && HasBegun(other)) ? null
            : !wereToBeOne && times.AsTimetabled(one) is { } first && times.AsTimetabled(other) is { } second
                ? Math.Min(0, Apart(first, second))
            : 0;

        bool HasBegun(BlockingTime time) =>
            day.Conditions.HasHappened(Events.RowOf(time.From.Event), Events.KindOf(time.From.Event));
    }

    public static string Describe(Railway railway, TrackPlace place) =>
        place.Station.IsNone
            ? $"section {place.Id} between {railway.NameOf(railway.Sections[place.Line].From)}"
                + $" and {railway.NameOf(railway.Sections[place.Line].To)}"
            : $"{(place.IsPlatform ? "platform" : "section")} {place.Id} at {railway.Stations[place.Station].Name}";

    private static int Apart((int From, int Until) one, (int From, int Until) other) =>
        Math.Max(other.From - one.Until, one.From - other.Until);
}
