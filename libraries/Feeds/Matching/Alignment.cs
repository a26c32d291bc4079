using RailOps.Model;

namespace RailOps.Feeds;

/// <summary>Finds the row that each call of a journey means. Both are in the order of travel.</summary>
internal static class Alignment
{
    /// <summary>
    /// Calls that the train does not make are left out, and so are those that could be either of two visits.
    /// </summary>
    public static List<(CallIndex Row, JourneyCall Call)> Of(
        TrainLookup trainLookup, Listing listing, IReadOnlyList<JourneyCall> calls, Action<string> doubt)
    {
        var rows = trainLookup.Day.Rows;
        var open = trainLookup.RowsOf(listing.Train).ToList();
        var aligned = new List<(CallIndex Row, JourneyCall Call)>();
        var ordered =
            calls.All(call => call.Sequence is not null) && !IsInOrderByTime(calls)
                ? [.. calls.OrderBy(call => call.Sequence)]
                : calls;
        StationIndex[] stations = [.. ordered.Select(trainLookup.StationOf)];
        foreach (var (index, call) in ordered.Index())
        {
            // Where a feed's numbers and its stops disagree, the numbers are usually those of another timetable.
            var station = stations[index];
            var fitting = open.FindAll(row => call.Sequence is not null
                && listing.Listed.Calls[trainLookup.Day.CallOf(row)].Sequence == call.Sequence
                && (station.IsNone || call.Stop is null || rows[row].Station == station));
            fitting = fitting.Count > 0 ? fitting : open.FindAll(row => rows[row].Station == station);
            fitting = Narrow(fitting, row => rows[row].Call.Passes == call.Passes);
            fitting = Narrow(fitting, row =>
                index + 1 < stations.Length
                    && open.Exists(later => later > row && rows[later].Station == stations[index + 1]));
            fitting = Narrow(fitting, row =>
                row == fitting.MinBy(other => Math.Abs(trainLookup.Due(other) - call.Around ?? 0))
                    && call.Around is not null);
            fitting = Narrow(
                fitting, row =>
                    trainLookup.Day.Railway.Timetable.VisitOf(row, Model.EventKind.Departure) == call.Visit);
            fitting = Narrow(fitting, row => row == fitting[0] && (aligned.Count > 0 || ordered.Count > 1));
            if (fitting is [var only])
            {
                aligned.Add((only, call));
                open.RemoveAll(row => row <= only);
            }
            else if (fitting.Count > 1)
            {
                doubt($"calls twice at {trainLookup.Day.Railway.Stations[station].Name},"
                    + " and the feed does not say which call it means");
            }
        }

        return aligned;
    }

    private static bool IsInOrderByTime(IReadOnlyList<JourneyCall> calls) =>
        calls.All(call => call.Around is not null)
            && calls.Zip(calls.Skip(1)).All(pair => pair.First.Around <= pair.Second.Around);

    private static List<CallIndex> Narrow(List<CallIndex> rows, Predicate<CallIndex> likelier) =>
        rows.Count > 1 && rows.FindAll(likelier) is [_, ..] some ? some : rows;
}
