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
            if (!day.Listed[train] || timetable.EndOfDay.IsLastTrain(train) || timetable.Trains[train].IsEmptyRun)
                continue;
            int own = 0;
            for (var leg = timetable.FirstRow(train); leg < timetable.LastRow(train); leg++)
            {
                if (!day.Leaves(leg))
                    continue;
                own = Math.Max(own, day.Conditions.OwnDelayFrom(leg));
                _seconds[leg.Next] = Math.Max(0, day.Arrival[leg.Next] - day.Rows[leg.Next].Arrival - own);
            }
        }
    }

    public int At(CallIndex row) => _seconds[row];

    /// <summary>For each train that is made an hour late or more, the row at which it is latest.</summary>
    public IEnumerable<CallIndex> AnHourOrMore()
    {
        var timetable = _day.Railway.Timetable;
        for (var train = TrainIndex.First; train < _day.Listed.Length; train++)
        {
            var latest = timetable.FirstRow(train);
            for (var row = latest; _day.Listed[train] && row <= timetable.LastRow(train); row++)
            {
                if (_seconds[row] > _seconds[latest])
                    latest = row;
            }

            if (_seconds[latest] >= Hour)
                yield return latest;
        }
    }
}
