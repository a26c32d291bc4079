using RailOps.Charts.Drawing;
using RailOps.Model;

namespace RailOps.Reporting.Figures;

/// <summary>A chain of neighbouring stations over some hours, and why it is worth a look.</summary>
public sealed record Corridor(List<StationIndex> Stations, TimeWindow Window, string Reason);

/// <summary>
/// Chooses the corridors to draw: one through each disruption, one along each of the ways round that most trains take,
/// then those of the worst-hit trains that these miss.
/// </summary>
public sealed class Corridors(Day day)
{
    private const int MostStations = 26;
    private const int MostWaysRound = 2;
    private const int LeastReach = 4;
    private const int MostReach = 14;
    private const int CutWeight = 10_000;
    private const int Lead = 20 * 60;
    private const int Hour = 3600;

    private readonly List<CallIndex> _changedLegs = day.ListedRows().FindAll(row => Harm(day, row) > 0);

    public List<Corridor> Choose(IReadOnlyList<DisruptedPlace> places)
    {
        List<Corridor> chosen = [.. places.SelectMany(Through)];
        foreach (var way in WaysRound().Take(MostWaysRound))
        {
            if (!chosen.Exists(shown => way.Stations.TrueForAll(shown.Stations.Contains)))
                chosen.Add(way);
        }

        long total = _changedLegs.Sum(leg => (long)Harm(day, leg));
        for (int extra = places.Count == 0 ? 4 : 2; extra > 0; extra--)
        {
            var missed = _changedLegs.FindAll(leg => !chosen.Exists(corridor => Shows(corridor, leg)));
            if (missed.Sum(leg => (long)Harm(day, leg)) <= total / 10)
                break;
            chosen.Add(
                Along(
                    [
                        .. missed.GroupBy(leg => day.Rows[leg].Train)
                            .MaxBy(legs => legs.Sum(leg => (double)Harm(day, leg)))!,
                    ]));
        }

        return chosen;
    }

    // For choosing what to show, a cancelled leg is as notable as one that is half an hour late.
    private static int Harm(Day day, CallIndex leg) =>
        day.IsCancelled(leg) ? Hour / 2 : day.Leaves(leg) && !day.Rows[leg].IsOptional ? day.LateIn(leg.Next) : 0;

    private bool Shows(Corridor corridor, CallIndex leg) =>
        corridor.Window.Overlaps(day.Rows[leg].Departure, day.Rows[leg.Next].Arrival)
            && corridor.Stations.Contains(day.Rows[leg].Station)
            && corridor.Stations.Contains(day.Rows[leg.Next].Station);

    /// <summary>The disrupted stations, and those on either side as far as trains are cut.</summary>
    public List<StationIndex> Around(DisruptedPlace place)
    {
        var met = place.Passages.FindAll(passage => place.IsDuring(day.Rows[passage.From].Departure));
        HashSet<TrainIndex> trains =
            [.. (met.Count > 0 ? met : place.Passages).Select(passage => day.Rows[passage.From].Train)];
        List<StationIndex> stations = [.. place.Stations.Distinct()];
        for (int side = 0; side < 2; side++)
        {
            stations.Reverse();
            Extend(stations, trains);
        }

        return stations;
    }

    // The two directions of a way share a corridor, and the way with the most trains comes first.
    private IEnumerable<Corridor> WaysRound()
    {
        var timetable = day.Railway.Timetable;
        return from path in day.PathsInUse
               where !timetable.Trains[path].IsEmptyRun
               group path by string.Join(' ', StationsOf(path).Order()) into paths
               orderby paths.Count() descending
               let start = Math.Max(0, paths.Min(path => day.Departure[timetable.FirstRow(path)]) - Lead)
               let end = paths.Max(path => day.Arrival[timetable.LastRow(path)]) + Lead
               let window = new TimeWindow(start, Math.Clamp(end, start + Hour, start + (4 * Hour)))
               let reason = $"The way round for {Words.Count(paths.Count(), "diverted train")}"
               select new Corridor(StationsOf(paths.First()), window, reason);

        List<StationIndex> StationsOf(TrainIndex path) =>
            [.. timetable.CallsOf(path).Select(row => day.Rows[row].Station)];
    }

    // A long disruption gets one picture of its start and one of its end.
    private IEnumerable<Corridor> Through(DisruptedPlace place)
    {
        var stations = Around(place);
        string description = place.Describe(day.Clock);
        int start = Math.Max(0, place.Start - Lead);
        if (place.End - place.Start <= 3.5 * Hour)
        {
            yield return new(stations, new(start, place.End + Hour), description);
            yield break;
        }

        yield return new(stations, new(start, place.Start + (5 * Hour / 2)), $"{description}: the start");
        if (place.Passages.Exists(passage => day.Departure[passage.From] >= place.End))
            yield return new(stations, new(place.End - Hour, place.End + (3 * Hour / 2)), $"{description}: the end");
    }

    // The corridor follows where most of the trains go, preferring those that are cut, to a station past the last cut
    // where they stop.
    private void Extend(List<StationIndex> stations, HashSet<TrainIndex> trains)
    {
        var timetable = day.Railway.Timetable;
        for (int added = 0, sinceCut = 0; added < MostReach; added++)
        {
            if (added >= LeastReach && sinceCut >= 2 && !IsMostlyPassed(stations[^1], trains))
                return;
            var votes = new int[day.Railway.Stations.Count];
            foreach (var train in trains)
            {
                for (var leg = timetable.FirstRow(train); leg < timetable.LastRow(train); leg++)
                {
                    var from = day.Rows[leg].Station;
                    var to = day.Rows[leg.Next].Station;
                    var onward = from == stations[^1] ? to : to == stations[^1] ? from : StationIndex.None;
                    if (onward.Exists && !stations.Contains(onward) && Continues(stations, leg, from == stations[^1]))
                        votes[onward] += day.IsCancelled(leg) ? CutWeight : Harm(day, leg) > 0 ? 3 : 1;
                }
            }

            int most = votes.Max();
            if (most == 0)
                return;
            stations.Add(new StationIndex(Array.IndexOf(votes, most)));
            sinceCut = most >= CutWeight ? 0 : sinceCut + 1;
        }
    }

    private bool IsMostlyPassed(StationIndex station, HashSet<TrainIndex> trains) => trains
        .SelectMany(train => day.Railway.Trains[train].Calls)
        .Where(call => call.Station == day.Railway.Stations[station].Id)
        .Sum(call => call.Passes ? 1 : -1) > 0;

    /// <summary>
    /// Whether the train on a leg that touches the corridor's end also runs on the corridor's last section.
    /// </summary>
    private bool Continues(List<StationIndex> stations, CallIndex leg, bool outward) => stations.Count == 1 || (outward
        ? !day.Rows[leg].IsFirst && day.Rows[leg.Previous].Station == stations[^2]
        : !day.Rows[leg.Next].IsLast && day.Rows[leg + 2].Station == stations[^2]);

    // The corridor grows from the train's worst leg: first over its other changed legs, then a little further each way.
    private Corridor Along(List<CallIndex> legs)
    {
        var from = legs.MaxBy(leg => Harm(day, leg));
        var to = from.Next;
        var worst = from;
        List<StationIndex> stations = [day.Rows[from].Station, day.Rows[to].Station];
        for (int beyond = 0; beyond <= LeastReach; beyond++)
        {
            while (from > legs[0] - beyond && !day.Rows[from].IsFirst && HasRoomFor(from.Previous))
                stations.Insert(0, day.Rows[--from].Station);
            while (to <= legs[^1] + beyond && !day.Rows[to].IsLast && HasRoomFor(to.Next))
                stations.Add(day.Rows[++to].Station);
        }

        int start = Math.Max(0, day.Rows[CallIndex.Max(from, legs[0])].Departure - Lead);
        var last = CallIndex.Min(to, legs[^1].Next);
        int end = Math.Max(start + (3 * Hour / 2), Math.Max(day.Arrival[last], day.Rows[last].Arrival) + Lead);
        string fate = day.IsCancelled(worst) ? "cancelled here" : $"up to {Words.Duration(Harm(day, worst))} late";
        return new(stations, new(start, end), $"Along train {day.NumberAt(worst)}, {fate}");

        bool HasRoomFor(CallIndex row) => stations.Count < MostStations && !stations.Contains(day.Rows[row].Station);
    }
}
