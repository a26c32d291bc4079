using System.ComponentModel;

namespace RailOps.Model;

/// <summary>
/// The legs that the timetable has run as one train. Each portion is a train of its own, with its own unit and its own
/// links at both ends, so a formation has as many links as portions.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Formations
{
    private readonly Timetable _timetable;
    private readonly CallIndex[]?[] _ofLeg = [];

    /// <exception cref="ModelException">Two trains that are to be coupled do not run alike.</exception>
    internal Formations(Timetable timetable, Network network)
    {
        _timetable = timetable;
        for (var train = TrainIndex.First; train < timetable.Trains.Count; train++)
        {
            for (int index = 0; index < timetable.Trains[train].Couplings.Count; index++)
            {
                if (_ofLeg.Length == 0)
                    _ofLeg = new CallIndex[]?[timetable.Rows.Length];
                Add(train, timetable.Trains[train].Couplings[index], network, $"trains[{train}].coupled[{index}]");
            }
        }

        Legs = [.. CallIndex.Range(0, _ofLeg.Length).Where(leg => _ofLeg[leg] is not null)];
    }

    public bool IsEmpty => _ofLeg.Length == 0;

    /// <summary>All legs that are timetabled to be coupled to another, in order.</summary>
    public CallIndex[] Legs { get; }

    /// <summary>
    /// The legs that form one train with this one, itself among them, in order. Empty if it is alone.
    /// </summary>
    public CallIndex[] Of(CallIndex leg) => (uint)leg.Value < _ofLeg.Length ? _ofLeg[leg] ?? [] : [];

    /// <summary>The first leg of this one's formation. It is the leg itself if that is alone.</summary>
    public CallIndex LeaderOf(CallIndex leg) => Of(leg) is [var first, ..] ? first : leg;

    public bool AreCoupled(CallIndex leg, CallIndex other) =>
        leg != other && Of(leg) is [_, ..] own && own == Of(other);

    /// <summary>The same event of the other portions that are timetabled to be coupled on its leg.</summary>
    public IEnumerable<int> EventsWith(int id) => Of(Events.LegOf(id)) is [_, ..] portions
        ? portions.Select(leg => id + (2 * (leg - Events.LegOf(id)))).Where(other => other != id)
        : [];

    /// <summary>The trains that form one with this train somewhere.</summary>
    public IEnumerable<TrainIndex> PartnersOf(TrainIndex train) => IsEmpty
        ? []
        : _timetable.CallsOf(train).SelectMany(Of).Select(leg => _timetable.Rows[leg].Train).Distinct()
            .Where(other => other != train);

    private void Add(TrainIndex train, Coupling coupling, Network network, string place)
    {
        var rows = _timetable.Rows;
        var own = _timetable.Trains[train];
        var partner = _timetable.Trains[_timetable.Find(coupling.With, $"{place}.with")];
        if (partner.Id == own.Id || own.IsOptional || partner.IsOptional)
            throw new ModelException($"{place}.with", "only two different trains of the timetable can be coupled");
        if (_timetable.FindRow(own.Id, coupling.From, EventKind.Departure).IsNone)
            throw Fault("from", $"train {own.Id} does not leave {NameOf(coupling.From)}");

        // A portion may run through the station and shunt back into it before it is coupled.
        var departures =
            from mine in _timetable.Visits(own.Id, coupling.From, EventKind.Departure)
            from theirs in _timetable.Visits(partner.Id, coupling.From, EventKind.Departure)
            where rows[mine].Departure == rows[theirs].Departure
            select (mine, theirs);
        var (first, other) = departures.FirstOrDefault((CallIndex.None, CallIndex.None));
        if (other.IsNone)
            throw Fault("with", $"train {partner.Id} does not leave {NameOf(coupling.From)} when {own.Id} does");
        var last = _timetable.FindRow(own.Id, coupling.To, EventKind.Arrival, first.Next);
        if (last.IsNone)
            throw Fault("to", $"train {own.Id} does not come to {NameOf(coupling.To)} after {NameOf(coupling.From)}");
        for (var leg = first; leg < last; leg++, other++)
        {
            if (DifferenceOf(leg, other) is { } difference)
            {
                string from = NameOf(rows[leg].Call.Station);
                throw Fault("with", $"trains {own.Id} and {partner.Id} have different {difference} on leaving {from}");
            }

            Merge(leg, other, place);
        }

        string NameOf(string id) => network.TryFind(id, out StationIndex station) ? network.Stations[station].Name : id;
        ModelException Fault(string field, string cause) => new($"{place}.{field}", cause);
    }

    private string? DifferenceOf(CallIndex leg, CallIndex other)
    {
        var rows = _timetable.Rows;
        if (rows[other].IsLast || rows[leg.Next].Station != rows[other.Next].Station)
            return "ways";
        if (rows[leg].Departure != rows[other].Departure || rows[leg.Next].Arrival != rows[other.Next].Arrival)
            return "times";
        if (rows[leg].Track != rows[other].Track)
            return "tracks";
        bool samePlatforms = rows[leg].PlatformIndex == rows[other].PlatformIndex
            && rows[leg.Next].PlatformIndex == rows[other.Next].PlatformIndex;
        return samePlatforms ? null : "platforms";
    }

    private void Merge(CallIndex leg, CallIndex other, string place)
    {
        CallIndex[] formation = [.. Of(leg).Concat(Of(other)).Append(leg).Append(other).Distinct().Order()];
        if (formation.Length > Limits.PortionsPerTrain)
            throw new ModelException(place, $"a train may have at most {Limits.PortionsPerTrain} portions");
        foreach (var member in formation)
            _ofLeg[member] = formation;
    }
}
