using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>
/// The next unit comes to a platform the platform gap after the last has left it, and not while it is closed.
/// </summary>
internal static class PlatformConstraints
{
    public static void Add(DayModel model)
    {
        int gap = model.Instance.Policy.PlatformGap;
        foreach (var station in model.Stations.Where(station =>
            model.Instance.Prepared.PlatformResource(station.Key, 0) >= 0))
        {
            // A free departure prolongs the stay of the fixed arrival that brings its unit.
            var feeders = station.SelectMany(call => call.Starts).Select(start => start.Value)
                .Where(link => link.Kind == LinkKind.Turn && !model.IsFree(link.Row)).Select(link => link.Row).ToList();
            List<StayTerms> stays =
                [.. station.Concat(feeders.Select(row => model[row])).SelectMany(call => StayTerms.Of(model, call))];
            if (stays.Count == 0)
                continue;
            stays.ForEach(stay => KeepOffClosedPlatforms(model, stay));
            int from = stays.Min(stay => stay.Start.Min) - gap;
            int until = stays.Max(stay => stay.End.Max) + gap;
            stays.AddRange(
                model.FixedRowsAt(station.Key).Where(row => MayHoldPlatform(model, row, from, until)).Except(feeders)
                    .SelectMany(row => StayTerms.Of(model, model[row])));
            stays = [.. stays.OrderBy(stay => stay.Start.Min)];
            for (int i = 0; i < stays.Count; i++)
            {
                for (int j = i + 1; j < stays.Count && stays[j].Start.Min < stays[i].End.Max + gap; j++)
                {
                    if ((stays[i].IsFree || stays[j].IsFree) && stays[i].Call != stays[j].Call)
                        Separate(model, stays[i], stays[j]);
                }
            }
        }
    }

    private static void KeepOffClosedPlatforms(DayModel model, StayTerms stay)
    {
        foreach (var closed in HasBegun(model.Instance, stay) ? [] : model.Instance.ClosedPlatformsAt(stay.Call.Row))
        {
            var started = model.Formula.Reaches(stay.Start, closed.Start);
            var ended = model.Formula.Reaches(stay.Start, closed.End);
            var concerned = closed.Track == 0 ? Literal.True
                : stay.Call.Arrives.IsFalse ? Literal.False
                : model.Formula.All(stay.Call.Arrives, model[stay.Call.Row.Previous].Tracks.Takes(closed.Track));
            model.Formula.Clause(
                !stay.Happens, !stay.Call.Platforms.Takes(closed.Platform), !started, ended, !concerned);
        }
    }

    private static bool MayHoldPlatform(DayModel model, CallIndex row, int from, int until)
    {
        var call = model.Base[row];
        int start = call.Arrives ? call.Arrival : call.Departure - model.Instance.Policy.ShuntTime;
        int end = call.Departs ? call.Departure
            : call.Link.Kind == LinkKind.Turn ? Math.Max(call.Arrival, model.Base[call.Link.Row].Departure)
            : call.Link == Link.Stable ? until
            : call.Arrival + model.Instance.YardStay(row);
        return (call.Arrives || call.Departs) && start < until && end > from;
    }

    private static void Separate(DayModel model, StayTerms one, StayTerms other)
    {
        var instance = model.Instance;
        var formula = model.Formula;
        if ((HasBegun(instance, one) && HasBegun(instance, other)) || IsOneUnit(instance, one, other)
            || IsOneUnit(instance, other, one))
        {
            return;
        }

        int gap = instance.Policy.PlatformGap;
        (Literal OneFirst, Literal OtherFirst)? apart = null;
        foreach (var (platform, taken) in one.Call.Platforms)
        {
            var shared = other.Call.Platforms.Takes(platform);
            if (shared.IsFalse)
                continue;
            apart ??= Orders(gap);
            var forgiven = Literal.False;
            if (PlannedGap(instance, one, other, platform) is { } closer && closer < gap)
            {
                var (oneFirst, otherFirst) = Orders(closer);
                forgiven = formula.All(one.AsPlanned, other.AsPlanned, formula.Any(oneFirst, otherFirst));
            }

            formula.Clause(
                !one.Happens, !other.Happens, !taken, !shared, apart.Value.OneFirst, apart.Value.OtherFirst, forgiven);
        }

        (Literal, Literal) Orders(int least) =>
            (formula.InOrder((one.End + least, other.Start)), formula.InOrder((other.End + least, one.Start)));
    }

    private static bool HasBegun(Instance instance, StayTerms stay) =>
        instance.Facts[stay.Call.Row].ArrivalPast || instance.Facts[stay.Call.Row].DeparturePast;

    /// <summary>A unit that was seen to leave before its arrival was reported does not stand in its own way.</summary>
    private static bool IsOneUnit(Instance instance, StayTerms arriving, StayTerms leaving) =>
        instance.Facts[leaving.Call.Row].DeparturePast
            && !leaving.Call.Starts.Takes(Link.Turn(arriving.Call.Row)).IsFalse;

    /// <summary>The gap between two stays in the timetable, or null unless it has both on this platform.</summary>
    private static int? PlannedGap(Instance instance, StayTerms one, StayTerms other, int platform)
    {
        if (!IsPlannedHere(one) || !IsPlannedHere(other))
            return null;
        var first = one.Planned(instance);
        var second = other.Planned(instance);
        return Math.Max(second.Start - first.End, first.Start - second.End);

        bool IsPlannedHere(StayTerms stay) =>
            !stay.AsPlanned.IsFalse && instance.Prepared.Calls[stay.Call.Row].Platform == platform
                && !instance.Prepared.TrainOf(stay.Call.Row).IsUnfitted;
    }
}
