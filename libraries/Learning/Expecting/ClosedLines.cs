using RailOps.Model;

namespace RailOps.Learning;

/// <summary>The blocked stretches and closed stations, which no train enters, with a plan or without.</summary>
public sealed class ClosedLines
{
    private readonly TimetableRow[] _rows;
    private readonly List<(Blockade Blockade, HashSet<SectionIndex> Sections, bool IsTotal)> _blocked;
    private readonly List<StationClosure> _stations;

    public ClosedLines(Railway railway, IEnumerable<Disruption> disruptions)
    {
        _rows = railway.Timetable.Rows;
        var closures = disruptions.Select(disruption => disruption.Closure(railway)).ToList();
        _stations = [.. closures.OfType<StationClosure>()];
        _blocked =
        [
            .. closures.OfType<Blockade>()
                .Select(blockade => (blockade, blockade.Sections(railway.Network), blockade.IsTotal(railway.Network))),
        ];
    }

    /// <summary>
    /// Whether a train that leaves at that time would enter a closed place. One that is already inside a blocked
    /// stretch may go on.
    /// </summary>
    /// <param name="track">The one that it takes, or null for any that is left.</param>
    public bool Bar(CallIndex leg, int departure, int? track = null)
    {
        return _stations.Exists(closed => IsOn(closed) && closed.Station == _rows[leg.Next].Call.Station)
            || _blocked.Exists(blocked => IsOn(blocked.Blockade) && Enters(blocked.Sections)
                && (blocked.IsTotal || (track is { } taken && blocked.Blockade.Closes(taken))));

        bool IsOn(Disruption closure) => departure >= closure.Start.Seconds && departure < closure.End.Seconds;

        bool Enters(HashSet<SectionIndex> stretch) => stretch.Contains(_rows[leg].Section)
            && (_rows[leg].IsFirst || !stretch.Contains(_rows[leg.Previous].Section));
    }
}
