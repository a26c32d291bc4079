using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>Writes a day's plan for a disruption as a planner would: as what each line does.</summary>
/// <remarks>
/// It gives only patterns that the day keeps to, so together they always leave a plan for that disruption. What single
/// trains do is left out, since it would not hold at another time of day.
/// </remarks>
public sealed class PatternDrafts(Day day, Disruption disruption)
{
    private const int FewestTrains = 2;

    /// <summary>
    /// A pattern that stops within so many seconds of the disruption's end is taken to depend on that.
    /// </summary>
    private const int NearTheEnd = 3600;

    private readonly Actions _actions = new(day);

    /// <summary>In order of line.</summary>
    public List<ContingencyPattern> All()
    {
        var diversions = _actions.Diversions.Steps.Select(step => (LineOf(step), WayOf(step)))
            .DistinctBy(one => (one.Item1, string.Join('\n', one.Item2)))
            .Select(one => Between(one.Item1, LineAction.Divert, one.Item2[0], one.Item2[^1], one.Item2[1..^1]));
        var calls = _actions.AddedStops.Steps.Select(step => (Line: LineOf(step), day.StationOf(step.Row).Id))
            .Distinct().Select(one => Between(one.Line, LineAction.Call, one.Id, to: null));
        var kept = diversions.Concat(calls).Select(InLongestKeptPeriod).OfType<ContingencyPattern>();
        var cuts = _actions.Cancellations.Steps.GroupBy(LineOf).SelectMany(line => Cuts(line.Key, line));
        return [.. kept.Concat(cuts.SelectMany(AsTurns)).OrderBy(pattern => pattern.Line, StringComparer.Ordinal)];
    }

    // A train without a line gets a pattern that concerns no train, and is dropped for that.
    private string LineOf(ActionLine step) => day.TrainOf(step.Row).Line ?? "";

    private static ContingencyPattern Between(
        string line, LineAction action, string station, string? to, string[]? via = null) =>
        new(line, action) { Station = station, To = to, Via = via ?? [] };

    // Both directions of a way are listed alike.
    private string[] WayOf(ActionLine diversion)
    {
        string[] way = [.. Diversion.Of(day.TrainOf(day.DepartureRow(diversion.Row))).Way];
        return day.Rows[diversion.Row].Station < day.Rows[diversion.Other].Station ? way : [.. Enumerable.Reverse(way)];
    }

    // A line's trains need not all be cut at the same stations, so every stretch between two of those is tried. The
    // patterns that account for the most legs are taken first.
    private IEnumerable<ContingencyPattern> Cuts(string line, IEnumerable<ActionLine> cancellations)
    {
        var ends = cancellations.SelectMany(step => (CallIndex[])[step.Row, step.Other])
            .Select(row => day.Rows[row].Station).Distinct().Order().Select(end => day.Railway.Stations[end].Id)
            .ToList();
        var stretches = ends.SelectMany(
            (one, place) => ends.Skip(place + 1), (one, other) => Between(line, LineAction.Cancel, one, other));
        var drafts = stretches.SelectMany(cut => (ContingencyPattern?[])[InLongestKeptPeriod(cut), EverySecond(cut)])
            .OfType<ContingencyPattern>().Select(draft => (Pattern: draft, Legs: LegsOf(draft)));
        HashSet<CallIndex> told = [];
        foreach (var (pattern, legs) in drafts.OrderByDescending(draft => draft.Legs.Count))
        {
            if (legs.Except(told).DistinctBy(day.OwnTrain).Count() < FewestTrains)
                continue;
            told.UnionWith(legs);
            yield return pattern;
        }
    }

    private List<CallIndex> LegsOf(ContingencyPattern cut) =>
    [
        .. new Pin(cut.During(disruption)).ForEachTrain(day.Railway).Select(pin => pin.Decision).OfType<Cancellation>()
            .SelectMany(cancellation => cancellation.Legs(day.Railway)),
    ];

    // Which trains are the second ones depends on where the counting starts.
    private ContingencyPattern? EverySecond(ContingencyPattern cut) => MinutesOfTrains(cut).Take(4)
        .Select((minute, place) => cut with
        {
            Action = LineAction.EverySecond,
            Start = new RelativeTime(FromEnd: false, place == 0 ? 0 : minute),
        })
        .FirstOrDefault(IsKept);

    // A cancellation becomes a turn at each of its ends where the line's units do turn.
    private IEnumerable<ContingencyPattern> AsTurns(ContingencyPattern cut)
    {
        ContingencyPattern[] sides = [cut, cut with { Station = cut.To, To = cut.Station }];
        var turns = cut.Action == LineAction.Cancel
            ? sides.SelectMany(side => TurnsAt(side).Where(IsKept).Take(1))
            : [];
        return turns.DefaultIfEmpty(cut);
    }

    // The turn that names a platform is tried first.
    private IEnumerable<ContingencyPattern> TurnsAt(ContingencyPattern side)
    {
        var platforms = _actions.Turns.Steps
            .Where(step => LineOf(step) == side.Line && day.StationOf(step.Row).Id == side.Station)
            .Select(step => day.Platform[step.Row]).ToList();
        return (platforms is [] ? [] : platforms.Append(null).Distinct())
            .Select(platform => side with { Action = LineAction.Turn, Platform = platform });
    }

    private bool IsKept(ContingencyPattern pattern) => day.Holds(pattern.During(disruption));

    // These are the minutes, from the start of the disruption, in which the pattern's trains leave for its place.
    private List<int> MinutesOfTrains(ContingencyPattern pattern) =>
    [
        .. pattern.Between(disruption.Start, disruption.End + NearTheEnd).Members(day.Railway)
            .Select(member => (day.Rows[member.From].Departure - disruption.Start.Seconds) / 60).Distinct(),
    ];

    // The result is null unless several trains in a row keep to the pattern.
    private ContingencyPattern? InLongestKeptPeriod(ContingencyPattern pattern)
    {
        var minutes = MinutesOfTrains(pattern);
        bool[] kept =
            [
                .. minutes.Select(minute =>
                    IsKept(pattern with { Start = new(false, minute), End = new(false, minute + 1) })),
            ];
        var (first, count) = kept.Index()
            .Select(train => (First: train.Index, Count: kept.Skip(train.Index).TakeWhile(keeps => keeps).Count()))
            .DefaultIfEmpty().MaxBy(run => run.Count);
        if (count == 0)
            return null;
        var timed = pattern with
        {
            Start = new RelativeTime(FromEnd: false, first == 0 ? 0 : minutes[first]),
            End = EndBetween(minutes[first + count - 1], minutes.Skip(first + count).FirstOrDefault(int.MaxValue)),
        };
        return timed.During(disruption).Members(day.Railway).Count() >= FewestTrains && IsKept(timed) ? timed : null;
    }

    // The end lies after the minute of the last train that keeps to a pattern, and no later than that of the next.
    private RelativeTime EndBetween(int last, int next)
    {
        int length = (disruption.End - disruption.Start) / 60;
        int end = Math.Clamp(length, last + 1, next);
        return end >= length - (NearTheEnd / 60) ? new(FromEnd: true, end - length) : new(FromEnd: false, end);
    }
}
