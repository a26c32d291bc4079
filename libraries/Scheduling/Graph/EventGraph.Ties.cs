namespace RailOps.Scheduling;

// This part of the type ties events, so that they happen at once. Activities that start or end at tied events are one
// body, such as the portions of a train, and are never in each other's way.
public sealed partial class EventGraph
{
    /// <summary>Whether any event has been given a <see cref="Event.Group"/>.</summary>
    public bool HasGroups { get; private set; }

    /// <summary>Ties two events of one group. Each of three or more must be tied to all the others.</summary>
    public bool Tie(int one, int other)
    {
        var arc = new Arc { Kind = ArcKind.Tie, First = -1, Second = -1 };
        return AreTied(one, other)
            || (Add(arc with { From = one, To = other }) && Add(arc with { From = other, To = one }));
    }

    /// <summary>Frees an event from all that it is tied to.</summary>
    public void Untie(int id)
    {
        for (int arc = _events[id].FirstOut; arc >= 0; arc = _arcs[arc].NextOut)
        {
            if (_arcs[arc].Kind == ArcKind.Tie)
                Remove(arc);
        }

        for (int arc = _events[id].FirstIn; arc >= 0; arc = _arcs[arc].NextIn)
        {
            if (_arcs[arc].Kind == ArcKind.Tie)
                Remove(arc);
        }
    }

    /// <summary>The events that are tied to this one, which may be -1 for none.</summary>
    public IEnumerable<int> TiedTo(int id) => id < 0 || _events[id].Group == 0 ? [] : ListTies(id);

    public bool AreTied(int one, int other)
    {
        for (int arc = one < 0 ? -1 : _events[one].FirstOut; arc >= 0; arc = _arcs[arc].NextOut)
        {
            if (_arcs[arc].Kind == ArcKind.Tie && _arcs[arc].To == other)
                return true;
        }

        return false;
    }

    public bool AreOfOneGroup(int one, int other) =>
        one >= 0 && other >= 0 && _events[one].Group != 0 && _events[one].Group == _events[other].Group;

    private IEnumerable<int> ListTies(int id)
    {
        for (int arc = _events[id].FirstOut; arc >= 0; arc = _arcs[arc].NextOut)
        {
            if (_arcs[arc].Kind == ArcKind.Tie)
                yield return _arcs[arc].To;
        }
    }
}
