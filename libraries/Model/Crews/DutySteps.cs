using System.ComponentModel;

namespace RailOps.Model;

/// <summary>One leg of a duty's part, or its taxi.</summary>
/// <param name="Leg">None for a taxi.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct DutyStep(DutyPart Part, CallIndex Leg)
{
    public DutyPartKind Kind => Part.Kind;

    public bool IsTaxi => Leg.IsNone;
}

/// <summary>Finds the legs that the parts of a duty name, whether or not those legs run.</summary>
/// <param name="diversionOf">The path by which a train is diverted, or none.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DutySteps(Timetable timetable, Func<TrainIndex, TrainIndex> diversionOf)
{
    /// <summary>The steps, and the place of the first part that is not on its train's way, if there is one.</summary>
    /// <remarks>
    /// Such a part gives no steps if its train does not come to its first station. If only the last is missed, the
    /// person is aboard all the same, so it gives the rest of the train.
    /// </remarks>
    public (DutyStep[] Steps, int? Misfit) Of(IReadOnlyList<DutyPart> parts)
    {
        List<DutyStep> steps = [];
        List<CallIndex> legs = [];
        int? misfit = null;
        for (int index = 0; index < parts.Count; index++)
        {
            var part = parts[index];
            legs.Clear();
            if (part.Kind == DutyPartKind.Taxi)
                legs.Add(CallIndex.None);
            else if (!AddLegs(part.Legs, legs))
                misfit ??= index;
            foreach (var leg in legs)
                steps.Add(new DutyStep(part, leg));
        }

        return ([.. steps], misfit);
    }

    /// <summary>The legs of a stretch. There are none if it is not on its train's way.</summary>
    public List<CallIndex> LegsOf(TrainStretch stretch)
    {
        List<CallIndex> legs = [];
        return AddLegs(stretch, legs) ? legs : [];
    }

    /// <summary>The fewest stretches that name these legs, in their order.</summary>
    public List<TrainStretch> StretchesOf(IEnumerable<CallIndex> legs)
    {
        var rows = timetable.Rows;
        List<TrainStretch> stretches = [];
        HashSet<StationIndex> reached = [];
        var expected = CallIndex.None;
        foreach (var leg in legs)
        {
            var train = timetable.Original(rows[leg].Train);
            var way = WayOf(train);
            int place = way.IndexOf(leg);
            string to = rows[leg.Next].Call.Station;

            // A stretch ends at the first arrival at its last station, so a second one there needs another stretch.
            if (leg == expected && reached.Add(rows[leg.Next].Station))
            {
                stretches[^1] = stretches[^1] with { To = to };
            }
            else
            {
                int visit = way.Take(place + 1).Count(other => rows[other].Station == rows[leg].Station);
                stretches.Add(new(timetable.Trains[train].Id, rows[leg].Call.Station, to) { Visit = visit });
                reached = [rows[leg.Next].Station];
            }

            expected = place + 1 < way.Count ? way[place + 1] : CallIndex.None;
        }

        return stretches;
    }

    private bool AddLegs(TrainStretch stretch, List<CallIndex> legs)
    {
        if (!timetable.TryFind(stretch.Train, out TrainIndex train))
            return false;
        int visits = 0;
        foreach (var leg in WayOf(train))
        {
            if (visits < stretch.Visit && timetable.Rows[leg].Call.Station == stretch.From)
                visits++;
            if (visits == 0 || visits < stretch.Visit)
                continue;
            legs.Add(leg);
            if (timetable.Rows[leg.Next].Call.Station == stretch.To)
                return true;
        }

        return false;
    }

    // The result has the train's legs, with those of its diversion in place of the replaced ones.
    private List<CallIndex> WayOf(TrainIndex train)
    {
        var diversion = diversionOf(train);
        List<CallIndex> way = new(timetable.Trains[train].Calls.Count);
        if (diversion.Exists)
        {
            way.AddRange(timetable.CallsBy(train, diversion).SkipLast(1)
                .Select(call => timetable.RowMaking(diversion, call, EventKind.Departure)));
            return way;
        }

        for (var leg = timetable.FirstRow(train); leg < timetable.LastRow(train); leg++)
            way.Add(leg);
        return way;
    }
}
