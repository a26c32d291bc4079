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

    public bool Owns(Instance instance, CallIndex row) => Stations[instance.Rows[row].Station];
}
