using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>
/// Where a train enters a track ahead of one that the timetable has first. A pair is named once, where its order
/// changes.
/// </summary>
internal static class Overtakings
{
    public static IEnumerable<ActionLine> Of(Day day)
    {
        var lateOn = new List<CallIndex>?[day.Railway.Sections.Count];
        foreach (var row in day.ListedRows().Where(row => day.LateOut(row) > 0 && !day.Conditions.HasLeft(row)))
        {
            // A diversion has no place in the timetable's order.
            if (!day.Rows[row].IsOptional)
                (lateOn[day.Rows[row].Section] ??= []).Add(row);
        }

        List<(CallIndex Ahead, CallIndex Behind)> pairs = [];
        for (var row = CallIndex.First; row < day.Rows.Length; row++)
        {
            if (!day.Leaves(row)
                || day.Rows[row].IsOptional
                || day.Conditions.HasLeft(row)
                || lateOn[day.Rows[row].Section] is not { } late)
            {
                continue;
            }

            foreach (var behind in late)
            {
                if (IsReversed(day, row, behind))
                    pairs.Add((row, behind));
            }
        }

        return pairs.OrderBy(pair => day.Departure[pair.Ahead])
            .Where(pair => !WasReversedBefore(day, pair.Ahead, pair.Behind))
            .DistinctBy(pair => (day.Rows[pair.Ahead].Train, day.Rows[pair.Behind].Train))
            .Select(pair => StepOf(day, pair.Ahead, pair.Behind));
    }

    private static bool IsReversed(Day day, CallIndex ahead, CallIndex behind) =>
        day.Departure[ahead] < day.Departure[behind] && day.Rows[ahead].Departure > day.Rows[behind].Departure
        && day.Track[ahead] == day.Track[behind] && day.Rows[ahead].Train != day.Rows[behind].Train;

    // The two trains came to the station by the same track, already in that order.
    private static bool WasReversedBefore(Day day, CallIndex ahead, CallIndex behind) =>
        day.Arrives(ahead) && day.Arrives(behind)
            && day.Rows[ahead].Forward == day.Rows[behind].Forward
            && day.Rows[ahead.Previous].Section == day.Rows[behind.Previous].Section
            && IsReversed(day, ahead.Previous, behind.Previous);

    private static ActionLine StepOf(Day day, CallIndex ahead, CallIndex behind) => new(
        ActionKind.Order, ahead, day.Departure[ahead], day.NameAt(ahead), day.TrainOf(ahead).Id,
        $"goes ahead of {day.NumberAt(behind)} to {day.NameAt(ahead.Next)}")
    { Other = behind, Number = day.NumberAt(ahead) };
}
