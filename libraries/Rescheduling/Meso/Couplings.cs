using RailOps.Model;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Meso;

/// <summary>
/// Keeps the portions of a train together. Wherever two of them run and neither is to be alone, their events are tied,
/// and they take one track and one platform.
/// </summary>
/// <param name="listModes">Lists an activity's own modes, whatever the other portions can do.</param>
/// <param name="take">Puts one activity in a mode.</param>
internal sealed class Couplings(
    Instance instance, EventGraph graph, Legs legs, Action<int, ReusableList<Mode>> listModes,
    Func<int, Mode, bool> take)
{
    private readonly Formations _formations = instance.Prepared.Timetable.Formations;
    private readonly ReusableList<Mode> _modes = new();
    private readonly ReusableList<Mode> _common = new();

    // These are the legs that have been laid out as cancelled or alone. Only their formations can cost anything.
    private readonly CallSet _parted = new(instance.Rows.Length);

    /// <summary>The group of the events of a leg: 0 unless it is timetabled to be coupled.</summary>
    public int GroupOf(CallIndex leg) => _formations.Of(leg) is [var first, ..] ? first + 1 : 0;

    public void Untie(CallIndex leg)
    {
        if (GroupOf(leg) == 0)
            return;
        graph.Untie(Events.Departure(leg));
        graph.Untie(Events.Arrival(leg.Next));
    }

    /// <summary>Ties a leg that has been laid out to those that it runs with.</summary>
    public bool Tie(CallIndex leg)
    {
        var formation = _formations.Of(leg);
        if (formation is [_, ..] && !IsCoupled(leg))
        {
            _parted.Add(formation[0]);
            return true;
        }

        return Array.TrueForAll(formation, other => other == leg || !IsCoupled(other)
            || (graph.Tie(Events.Departure(leg), Events.Departure(other))
                && graph.Tie(Events.Arrival(leg.Next), Events.Arrival(other.Next))));
    }

    /// <summary>
    /// Brings a row's stay and leg, and the stays at both ends of that, to where the other portions are.
    /// </summary>
    public bool Align(CallIndex row) => Align(Ids.Stay(row)) && (GroupOf(row) == 0 || !legs.Runs(row)
        || (Align(Ids.Leg(row)) && Align(graph.Preceding(Ids.Leg(row))) && Align(graph.Following(Ids.Leg(row)))));

    /// <summary>Takes out of an activity's modes those in which some other portion could not follow it.</summary>
    public void Narrow(int activity, ReusableList<Mode> modes)
    {
        foreach (int companion in CompanionsOf(activity))
        {
            int kept = 0;
            foreach (var mode in modes.Items)
            {
                if (Like(companion, mode) is not null)
                    modes[kept++] = mode;
            }

            modes.Count = kept;
        }
    }

    /// <summary>Has the other portions follow an activity into its mode.</summary>
    public bool Follow(int activity)
    {
        var mode = graph.ActivityAt(activity).Mode;
        return CompanionsOf(activity).TrueForAll(
            companion =>
                Like(companion, mode) is { } own && (own == graph.ActivityAt(companion).Mode || take(companion, own)));
    }

    /// <summary>What the portions that are not with their trains cost.</summary>
    public long Price()
    {
        double price = 0;
        foreach (var first in _parted.Members)
        {
            foreach (var leg in _formations.Of(first).AsSpan(1))
            {
                if (AreTogether(leg, first) || !(legs.Runs(leg) || legs.Runs(first)))
                    continue;
                var costs = instance.CostsOf(leg);
                price += legs.Runs(leg) && legs.Runs(first) ? costs.AloneLeg : 0;
                price += AreTogether(leg.Previous, first.Previous) ? costs.Uncoupling : 0;
                price += AreTogether(leg.Next, first.Next) ? costs.Uncoupling : 0;
            }
        }

        return Prices.Of(price);
    }

    private bool IsCoupled(CallIndex leg) => legs.Runs(leg) && !legs.RunsAlone(leg);

    private bool AreTogether(CallIndex leg, CallIndex other) =>
        _formations.AreCoupled(leg, other) && IsCoupled(leg) && IsCoupled(other);

    private bool Align(int activity)
    {
        if (activity < 0 || !graph.ActivityAt(activity).Exists)
            return true;
        var present = graph.ActivityAt(activity).Mode;
        if (CompanionsOf(activity)
            .TrueForAll(other => Stays.PlatformOf(graph.ActivityAt(other).Mode) == Stays.PlatformOf(present)))
        {
            return true;
        }

        listModes(activity, _common);
        Narrow(activity, _common);
        if (_common.Count == 0)
            return false;
        var mode = _common.Items.Contains(present) ? present : _common.Items.ToArray().MinBy(one => one.Price);
        return (mode == present || take(activity, mode)) && Follow(activity);
    }

    // The result is the companion's mode at the same platform or on the same track, or null if it has none.
    private Mode? Like(int companion, in Mode mode)
    {
        listModes(companion, _modes);
        Mode? like = null;
        var present = graph.ActivityAt(companion).Mode;
        foreach (var own in _modes.Items)
        {
            bool isBetter = Ids.IsLeg(companion)
                ? own.Duration == mode.Duration
                : Stays.Skips(own) == Stays.Skips(present);
            if (Stays.PlatformOf(own) == Stays.PlatformOf(mode) && (like is null || isBetter))
                like = own;
        }

        return like;
    }

    // A unit may come with one train and leave with another, and all three then share the platform.
    private List<int> CompanionsOf(int activity)
    {
        List<int> found = [activity];
        for (int next = 0; next < found.Count; next++)
        {
            var one = graph.ActivityAt(found[next]);
            foreach (int tied in graph.TiedTo(one.From))
                Add(graph.EventAt(tied).After);
            foreach (int tied in graph.TiedTo(one.To))
                Add(graph.EventAt(tied).Before);
        }

        found.RemoveAt(0);
        return found;

        void Add(int other)
        {
            if (other >= 0 && !found.Contains(other))
                found.Add(other);
        }
    }
}
