using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

/// <summary>
/// What the past of a running railway asks of the next minutes, though the rules would let a plan off.
/// </summary>
internal static class ObservedConstraints
{
    public static void Apply(Instance instance)
    {
        var facts = instance.Facts;

        // Passengers have been told of an added stop that is so near, and one that has been made is history.
        int tooNear = instance.Now + instance.Request.Stability!.PlatformNotice;
        foreach (var row in instance.StartingPlan.ChangedRows().Where(row => instance.StartingPlan[row].AddsStop))
        {
            if (facts[row].ArrivalPast || (facts[row].MayAddStop && instance.StartingPlan[row].Arrival < tooNear))
                facts.Edit(row).MayAddStop = facts.Edit(row).MustAddStop = true;
        }

        var (lastUser, freeFrom, underWay) = ReadPast(instance);
        foreach (var row in underWay)
        {
            if (facts[row].DeparturePast)
            {
                KeepBehind(instance, row, lastUser[TrackOf(instance, row)]);
            }
            else if (PlatformOf(instance, row) is >= 0 and int platform)
            {
                int taken = Math.Max(StartOfStay(instance, lastUser[platform]), freeFrom[platform]);
                facts.Edit(row).Crowded = taken > facts[row].EarliestArrival;
            }
        }
    }

    /// <summary>How much further back than the plain rules a blocking time can reach.</summary>
    public static int BlockingReach(Instance instance) => instance.Prepared.Signalling is { } signalling
        ? signalling.LongestLead + instance.Policy.ReactionTime + instance.Policy.ClearingTime
            + instance.Policy.SetupTime
        : 0;

    /// <summary>The most seconds for which an event can keep another train waiting after it has happened.</summary>
    public static int LongestReach(Instance instance)
    {
        var policy = instance.Policy;
        int headway = Math.Max(policy.Headway, instance.Prepared.Railway.Sections.Max(section => section.Headway) ?? 0);
        int onTracks = Math.Max(headway, policy.OpposingGap);
        return Math.Max(onTracks, policy.PlatformGap + policy.ShuntTime) + BlockingReach(instance);
    }

    /// <summary>
    /// The trains that have run whole, long enough ago to be in nobody's way, and whose unit has gone.
    /// </summary>
    public static bool[] TrainsOver(Instance instance)
    {
        var railway = instance.Prepared;
        var facts = instance.Facts;
        int longAgo = instance.Now - LongestReach(instance);
        return [.. TrainIndex.Range(0, railway.Railway.Trains.Count).Select(IsOver)];

        bool IsOver(TrainIndex train)
        {
            var first = railway.Timetable.FirstRow(train);
            var last = railway.Timetable.LastRow(train);
            var next = railway.Timetabled[last].Link.Row;
            if (!facts[last].ArrivalPast || facts[last].EarliestArrival >= longAgo
                || (next.Exists && !HasLeftAsPlanned(next)))
            {
                return false;
            }

            for (var row = first; row <= last; row++)
            {
                if (facts[row].Committed || facts[row].MustCancel || railway.Rows[row].IsNewPath)
                    return false;
            }

            return true;
        }

        bool HasLeftAsPlanned(CallIndex row) =>
            facts[row] is { DeparturePast: true, Committed: false } && facts[row].EarliestDeparture < longAgo;
    }

    private static Past ReadPast(Instance instance)
    {
        var facts = instance.Facts;
        var past = new Past(
            new CallIndex[instance.Prepared.ResourceCount], new int[instance.Prepared.PlatformCount], []);
        CallIndex[] last = past.LastUser;
        Array.Fill(last, CallIndex.None);

        // Only the timetable's own stays may come closer than the platform gap. Where there is no plan otherwise, that
        // is overlooked.
        bool keepsGap = instance.Request.Stability!.TurnNotice > 0;
        for (var row = CallIndex.First; row < facts.Length; row++)
        {
            ref readonly var call = ref facts[row];
            if (!call.ArrivalPast && !call.DeparturePast)
                continue;
            if (!call.DeparturePast || !facts[row.Next].ArrivalPast)
            {
                past.UnderWay.Add(row);
            }
            else
            {
                int track = TrackOf(instance, row);
                if (last[track].IsNone || facts[row.Next].EarliestArrival > facts[last[track].Next].EarliestArrival)
                    last[track] = row;
            }

            int platform = PlatformOf(instance, row);
            if (platform < 0)
                continue;
            if (last[platform].IsNone || StartOfStay(instance, row) > StartOfStay(instance, last[platform]))
                last[platform] = row;
            if (call.DeparturePast && keepsGap)
            {
                int free = call.EarliestDeparture + instance.Policy.PlatformGap;
                past.PlatformFreeFrom[platform] = Math.Max(past.PlatformFreeFrom[platform], free);
            }
        }

        return past;
    }

    // The signals hold a train a headway behind the one ahead, also when that one has arrived.
    private static void KeepBehind(Instance instance, CallIndex leg, CallIndex ahead)
    {
        var rows = instance.Rows;
        var facts = instance.Facts;
        if (ahead.IsNone || rows[ahead].Forward != rows[leg].Forward || facts[leg.Next].ArrivalFixed)
            return;
        int gap = Math.Min(
            instance.Headway(rows[leg].Section), facts[leg].EarliestDeparture - facts[ahead].EarliestDeparture);
        int planned =
            Math.Min(
                Math.Abs(rows[leg].Departure - rows[ahead].Departure),
                Math.Abs(rows[leg.Next].Arrival - rows[ahead.Next].Arrival));
        if (rows[leg].Track == rows[ahead].Track)
            gap = Math.Min(gap, planned);
        if (gap > 0)
        {
            facts.Edit(leg.Next).EarliestArrival =
                Math.Max(facts[leg.Next].EarliestArrival, facts[ahead.Next].EarliestArrival + gap);
        }
    }

    private static int StartOfStay(Instance instance, CallIndex row) =>
        instance.Facts[row].ArrivalPast ? instance.Facts[row].EarliestArrival : instance.Facts[row].EarliestDeparture;

    private static int TrackOf(Instance instance, CallIndex row) =>
        instance.Prepared.TrackResource(instance.Rows[row].Section, int.TrailingZeroCount(instance.Facts[row].Tracks));

    private static int PlatformOf(Instance instance, CallIndex row)
    {
        ref readonly var facts = ref instance.Facts[row];
        var platforms = facts.ArrivalPast ? facts.ArrivalPlatforms : facts.DeparturePlatforms;
        return instance.Prepared.PlatformResource(instance.Rows[row].Station, platforms.First);
    }

    /// <param name="LastUser">By resource, the last leg to arrive or the last call to begin, if any.</param>
    /// <param name="UnderWay">The calls that have begun and not departed, and the legs that have not arrived.</param>
    private sealed record Past(CallIndex[] LastUser, int[] PlatformFreeFrom, List<CallIndex> UnderWay);
}
