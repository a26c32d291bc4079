using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>
/// Legs on one track keep apart: following ones by the headway at both ends, opposing ones by the opposing gap.
/// </summary>
internal static class HeadwayConstraints
{
    public static void Add(DayModel model)
    {
        var instance = model.Instance;
        foreach (var section in model.Legs.GroupBy(call => instance.Rows[call.Row].Section))
        {
            int reach = Math.Max(instance.Headway(section.Key), instance.Policy.OpposingGap);
            var some = section.First().Row;
            List<Leg> legs = [.. section.Select(call => new Leg(call, model[call.Row.Next]))];
            int from = legs.Min(leg => leg.Departure.Min) - reach;
            int until = legs.Max(leg => leg.Arrival.Max) + reach;
            legs.AddRange(model.FixedRowsAt(instance.Rows[some].Station)
                .Concat(model.FixedRowsAt(instance.Rows[some.Next].Station))
                .Where(row =>
                    instance.Rows[row].Section == section.Key && model.Base[row].Departs && !model.IsFree(row.Next))
                .Where(row => model.Base[row].Departure < until && model.Base[row.Next].Arrival > from)
                .Select(row => new Leg(model[row], model[row.Next])));
            legs = [.. legs.OrderBy(leg => leg.Departure.Min)];
            for (int i = 0; i < legs.Count; i++)
            {
                for (int j = i + 1; j < legs.Count && legs[j].Departure.Min < legs[i].Arrival.Max + reach; j++)
                {
                    if (legs[i].IsFree || legs[j].IsFree)
                        Separate(model, legs[i], legs[j]);
                }
            }
        }
    }

    private static void Separate(DayModel model, Leg one, Leg other)
    {
        var instance = model.Instance;
        var rows = model.Instance.Rows;
        bool following = rows[one.Row].Forward == rows[other.Row].Forward;
        if (rows[one.Row].Train == rows[other.Row].Train
            || GapBetween(instance, one.Row, other.Row, following) is not { } fullGap)
        {
            return;
        }

        (int Gap, Literal OneFirst, Literal OtherFirst)? orders = null;
        foreach (var (track, taken) in one.From.Tracks)
        {
            var shared = other.From.Tracks.Takes(track);
            if (shared.IsFalse)
                continue;
            bool asPlanned = IsPlanned(one, track) && IsPlanned(other, track);
            int gap = asPlanned ? Math.Min(fullGap, PlannedGap(instance, one.Row, other.Row, following)) : fullGap;
            if (orders?.Gap != gap)
                orders = (gap, Leads(one, other, gap), Leads(other, one, gap));
            model.Formula.Clause(!taken, !shared, orders.Value.OneFirst, orders.Value.OtherFirst);
        }

        bool IsPlanned(Leg leg, int track) =>
            track == rows[leg.Row].Track && !instance.Prepared.TrainOf(leg.Row).IsUnfitted;

        Literal Leads(Leg first, Leg second, int gap) => following
            ? model.Formula.InOrder((first.Departure + gap, second.Departure), (first.Arrival + gap, second.Arrival))
            : model.Formula.InOrder((first.Arrival + gap, second.Departure));
    }

    /// <summary>The gap that two legs need, or null if the past has settled the matter.</summary>
    private static int? GapBetween(Instance instance, CallIndex one, CallIndex other, bool following)
    {
        var facts = instance.Facts;
        int gap = following ? instance.Headway(instance.Rows[one].Section) : instance.Policy.OpposingGap;
        if (!facts[one].DeparturePast || !facts[other].DeparturePast)
            return gap;
        return following && !facts[one.Next].ArrivalPast && !facts[other.Next].ArrivalPast
            ? Math.Min(gap, Math.Abs(facts[one].EarliestDeparture - facts[other].EarliestDeparture))
            : null;
    }

    private static int PlannedGap(Instance instance, CallIndex one, CallIndex other, bool following)
    {
        var rows = instance.Rows;
        return Math.Max(Lead(one, other), Lead(other, one));

        int Lead(CallIndex first, CallIndex second) => following
            ? Math.Min(
                rows[second].Departure - rows[first].Departure, rows[second.Next].Arrival - rows[first.Next].Arrival)
            : rows[second].Departure - rows[first.Next].Arrival;
    }

    private sealed record Leg(CallTerms From, CallTerms To)
    {
        public CallIndex Row => From.Row;

        public TimeVariable Departure => From.Departure;

        public TimeVariable Arrival => To.Arrival;

        public bool IsFree => From.IsFree || To.IsFree;
    }
}
