using System.ComponentModel;
using RailOps.Model;
using RailOps.Rescheduling.Exact;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Control;

/// <summary>One zone to improve at one level.</summary>
/// <param name="Stations">By station: whether it is in the zone.</param>
/// <param name="Work">In the units of a work limit.</param>
/// <param name="Stream">Tells apart the random draws of the tasks of one step.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ZoneTask(bool[] Stations, Level Level, int Horizon, long Work, int Stream)
{
    /// <summary>The whole railway and the whole day, with cuts and turns open.</summary>
    public static ZoneTask Everywhere(Instance instance, long work) =>
        new([.. instance.Prepared.Railway.Stations.Select(_ => true)], Level.Macro, int.MaxValue, work, Stream: 1);

    /// <summary>The stations of the trains that have these legs, with cuts and turns open.</summary>
    internal static ZoneTask Around(Instance instance, IEnumerable<CallIndex> legs, long work)
    {
        var timetable = instance.Prepared.Timetable;
        bool[] stations = new bool[instance.Prepared.Railway.Stations.Count];
        var trains = legs.Select(leg => timetable.Original(instance.Rows[leg].Train)).Distinct();
        foreach (var call in trains.SelectMany(timetable.CallsOf))
            stations[instance.Rows[call].Station] = true;
        return Everywhere(instance, work) with { Stations = stations };
    }

    public bool Owns(Instance instance, CallIndex row) => Stations[instance.Rows[row].Station];
}
