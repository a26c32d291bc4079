using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>
/// The delays that trains bring upon themselves, for which they pay no long delay. Each lapses if its leg is cancelled.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class OwnDelays(PreparedRailway railway, Scenario scenario)
{
    private readonly Dictionary<TrainIndex, (CallIndex Leg, int Seconds)[]> _byTrain = scenario.Delays
        .Select(delay =>
            (Leg: railway.Timetable.FindRow(delay.Train, delay.Station, EventKind.Departure), delay.Seconds))
        .Concat(scenario.TimeLost.Select(loss => (Leg: loss.Row(railway.Railway), loss.Seconds)))
        .GroupBy(delay => railway.Rows[delay.Leg].Train)
        .ToDictionary(train => train.Key, train => train.ToArray());

    /// <summary>The train's own delays, each with the row that its leg leaves from.</summary>
    public (CallIndex Leg, int Seconds)[] Of(TrainIndex train) =>
        _byTrain.Count == 0 ? [] : _byTrain.GetValueOrDefault(railway.Timetable.Original(train), []);

    /// <summary>The largest of them on the legs before a row that run.</summary>
    public int Before(CallIndex row, Func<CallIndex, bool> runs)
    {
        int largest = 0;
        row = railway.Timetable.Original(row);
        foreach (var (leg, seconds) in Of(railway.Places[row].Train))
        {
            if (leg < row && (runs(leg) || IsDivertedFrom(leg, runs)))
                largest = Math.Max(largest, seconds);
        }

        return largest;
    }

    private bool IsDivertedFrom(CallIndex leg, Func<CallIndex, bool> runs) =>
        railway.Timetable.DiversionsOf(railway.Places[leg].Train).Select(railway.Timetable.FirstRow)
            .Any(start => railway.Timetable.Original(start) == leg && runs(start));
}
