using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// How late a plan makes each arrival, passing or not, beyond the train's own delay. Nothing is imposed on the last
/// train of the evening, since its passengers would rather be late than be left behind.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ImposedDelays
{
    public const int Hour = 3600;

    private readonly Day _day;
    private readonly int[] _seconds;

    public ImposedDelays(Day day)
    {
        _day = day;
        _seconds = new int[day.Rows.Length];
        var timetable = day.Railway.Timetable;
        for (var train = TrainIndex.First; train < day.Listed.Length; train++)
        {
            if (!day.Listed[train] || timetable.EndOfDay.IsLastTrain(train) || timetable.Trains[train].IsOptional)
                continue;
            int own = 0;
            for (var leg = timetable.FirstRow(train); leg < timetable.LastRow(train); leg++)
            {
                if (day.Leaves(leg))
                {
                    own = Math.Max(own, day.Conditions.OwnDelayFrom(leg));
                    Note(leg.Next, own);
                }
                else if (day.RowMaking(leg, EventKind.Departure) != leg)
                {
                    var path = day.DiversionOf(train);
                    own = Math.Max(own, day.Conditions.OwnDelayAt(leg));
                    own = Math.Max(own, timetable.CallsOf(path).Max(day.Conditions.OwnDelayFrom));
                    Note(timetable.LastRow(path), own);
                }
            }
        }
    }

    public int At(CallIndex row) => _seconds[row];

    /// <summary>For each train that is made an hour late or more, the row at which it is latest.</summary>
    public IEnumerable<CallIndex> AnHourOrMore()
    {
        var timetable = _day.Railway.Timetable;
        return from train in TrainIndex.Range(0, _day.Listed.Length)
               where _day.Listed[train] && !timetable.Trains[train].IsOptional
               let latest = timetable.CallsOf(train).Select(row => _day.RowMaking(row, EventKind.Arrival)).MaxBy(At)
               where _seconds[latest] >= Hour
               select latest;
    }

    private void Note(CallIndex row, int own) =>
        _seconds[row] = Math.Max(0, _day.Arrival[row] - _day.Rows[row].Arrival - own);
}
