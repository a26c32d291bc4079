using RailOps.Model;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;

namespace RailOps.Rescheduling.Meso;

/// <summary>
/// Platform stays as activities. A mode is a platform and whether the stop is skipped; the label is the row's link.
/// </summary>
internal sealed class Stays(Instance instance, EventGraph graph)
{
    private const int SkipFlag = 1 << 8, StopFlag = 1 << 9;

    private readonly PreparedRailway _railway = instance.Prepared;
    private readonly long _change = Prices.OfChange(instance);

    private TurnPatternPenalty TurnPatterns => field ??= TurnPatternPenalty.Of(instance);

    public static int PlatformOf(in Mode mode) => mode.Tag & (SkipFlag - 1);

    public static bool Skips(in Mode mode) => (mode.Tag & SkipFlag) != 0;

    public static bool AddsStop(in Mode mode) => (mode.Tag & StopFlag) != 0;

    public Link LinkOf(CallIndex row)
    {
        int label = graph.ActivityAt(Ids.Stay(row)).Label;
        return new Link((LinkKind)(label & 7), new CallIndex((label >> 3) - 1));
    }

    /// <summary>
    /// Describes the stay, at the wanted platform if it may use that. Returns false if it may use none.
    /// </summary>
    public bool TryDescribe(CallIndex row, in DraftCall wanted, out Activity stay)
    {
        var link = wanted.Link;
        stay = Activity.Absent;
        stay.Label = (link.Row.Next << 3) | (int)link.Kind;
        stay.Cost = Prices.OfRelinking(instance, row, wanted) + TurnPatterns.PriceOfStation(row, wanted);
        bool joined = link.Kind == LinkKind.Turn
            && !(wanted.Arrives ? instance.IsSplit(row, link.Row) : instance.IsSplit(link.Row, row));
        if (link.Kind == LinkKind.None)
            return true;
        if (joined && !wanted.Arrives)
        {
            // The arriving call has the stay, but the legs that this train wastes by starting here are its own.
            stay.Cost += Prices.Of(instance.CostOfLink(row, link, arrives: false));
            return true;
        }

        var arrives = wanted.Arrives ? row : CallIndex.None;
        var departs = joined ? link.Row : wanted.Departs ? row : CallIndex.None;
        var platforms = PlatformsFor(arrives, departs);
        if (platforms.IsEmpty)
            return false;
        ref readonly var facts = ref instance.Facts[row];
        bool skippable = arrives == departs && facts.MaySkip;
        int platform = platforms.Contains(wanted.Platform) ? wanted.Platform
            : platforms.Contains(_railway.Calls[row].Platform) ? _railway.Calls[row].Platform
            : joined && platforms.Contains(_railway.Calls[departs].Platform) ? _railway.Calls[departs].Platform
            : platforms.First;
        stay.From = arrives.IsNone ? -1 : Events.Arrival(arrives);
        stay.To = departs.IsNone ? -1 : Events.Departure(departs);
        stay.Mode = ModeOf(arrives, departs, link, platform, skippable && (wanted.Skip || facts.MustSkip));
        if (arrives == departs && (facts.MustAddStop || (wanted.AddsStop && facts.MayAddStop && !facts.ArrivalPast)))
            stay.Mode = WithStop(row, stay.Mode);
        stay.Cost += CostOf(row, link, wanted.Arrives);
        if (wanted.Arrives && instance.PaysForStanding(row, link))
        {
            stay.OverrunWeight = Prices.Of(instance.Policy.CostsOf(_railway.TrainOf(row)).Standing);
            stay.OverrunUntil = instance.ClosingTime(row);
        }

        if (arrives == departs && instance.Rows[row].IsNewPath)
            stay.OverrunWeight = Prices.Of(instance.CostsOf(row).Standing);
        stay.Flexible = platforms.Count > 1 || (skippable && !facts.MustSkip);
        stay.Begun = wanted.Arrives ? facts.ArrivalPast : facts.DeparturePast;
        stay.Restricted = instance.Notice.BindsStay(row, wanted.Arrives)
            || (!stay.Begun && instance.ClosedPlatformsAt(row).Length > 0);
        stay.Ended = stay.Begun && (departs.IsNone
            ? link.Kind is LinkKind.Turn or LinkKind.Terminus
            : instance.Facts[departs].DeparturePast);
        stay.PlannedStart = arrives.IsNone ? instance.Rows[departs].Departure : instance.Rows[arrives].Arrival;
        stay.PlannedEnd = departs.IsNone ? stay.PlannedStart : instance.Rows[departs].Departure;

        int end = departs.IsNone ? facts.EarliestArrival : instance.Facts[departs].EarliestDeparture;
        if (stay.Ended && end + instance.Policy.PlatformGap + instance.Policy.ShuntTime
            + ObservedConstraints.BlockingReach(instance) < instance.Now)
        {
            stay.Mode = stay.Mode with { Resource = -1 };
        }
        else if (IsAsTimetabled(row, link, joined))
        {
            stay.PlannedResource = _railway.PlatformResource(instance.Rows[row].Station, _railway.Calls[row].Platform);
        }

        return true;
    }

    public void ListModes(CallIndex row, ReusableList<Mode> modes)
    {
        modes.Count = 0;
        ref readonly var stay = ref graph.ActivityAt(Ids.Stay(row));
        var arrives = Events.RowOf(stay.From);
        var departs = Events.RowOf(stay.To);
        bool skippable = arrives == departs && instance.Facts[row].MaySkip;
        var link = LinkOf(row);
        foreach (int platform in PlatformsFor(arrives, departs))
        {
            if (!skippable || !instance.Facts[row].MustSkip)
                modes.Add(StoppingAs(stay.Mode, row, ModeOf(arrives, departs, link, platform, skip: false)));
            if (skippable)
                modes.Add(ModeOf(arrives, departs, link, platform, skip: true));
        }
    }

    /// <summary>The stay's present mode, at another platform.</summary>
    public Mode At(CallIndex row, int platform)
    {
        ref readonly var stay = ref graph.ActivityAt(Ids.Stay(row));
        var mode = ModeOf(Events.RowOf(stay.From), Events.RowOf(stay.To), LinkOf(row), platform, Skips(stay.Mode));
        return StoppingAs(stay.Mode, row, mode);
    }

    /// <summary>The present mode of a train that runs through, with its added stop made or taken back.</summary>
    public Mode WithStopToggled(CallIndex row)
    {
        var present = graph.ActivityAt(Ids.Stay(row)).Mode;
        var passing = ModeOf(row, row, Link.Through, PlatformOf(present), skip: false);
        return AddsStop(present) ? passing : WithStop(row, passing);
    }

    private Mode StoppingAs(in Mode present, CallIndex row, in Mode mode) =>
        AddsStop(present) ? WithStop(row, mode) : mode;

    private Mode WithStop(CallIndex row, in Mode passing) => passing with
    {
        Duration = Math.Max(passing.Duration, instance.Facts[row].DeparturePast ? 0 : instance.Policy.MinDwell),
        Tag = passing.Tag | StopFlag,
        Cost = passing.Cost + Prices.Of(instance.CostsOf(row).AddedStop),
    };

    // Only a stay that joins the arrival and departure that the timetable joins is forgiven its tightness.
    private bool IsAsTimetabled(CallIndex row, Link link, bool joined)
    {
        var own = _railway.Timetable.Original(row);
        if (_railway.TrainOf(own).IsUnfitted)
            return false;
        return link.Kind != LinkKind.Turn
            ? link == _railway.Timetabled[own].Link
            : instance.IsPlannedTurn(row, link.Row)
                && joined == (_railway.Calls[row].Platform == _railway.Calls[link.Row].Platform);
    }

    private PlatformSet PlatformsFor(CallIndex arrives, CallIndex departs) =>
        arrives.IsNone ? instance.Facts[departs].DeparturePlatforms
        : departs.IsNone ? instance.Facts[arrives].ArrivalPlatforms
        : instance.Facts[arrives].ArrivalPlatforms & instance.Facts[departs].DeparturePlatforms;

    private Mode ModeOf(CallIndex arrives, CallIndex departs, Link link, int platform, bool skip)
    {
        var row = arrives.IsNone ? departs : arrives;
        int duration = link.Kind switch
        {
            LinkKind.Through => skip ? 0 : instance.Facts[row].MinDwell,
            LinkKind.Turn when arrives.Exists && departs.Exists => instance.TurnTime(arrives, departs) ?? 0,
            LinkKind.Yard => arrives.Exists ? instance.YardStay(row) : instance.Policy.ShuntTime,
            LinkKind.Stable => Activity.Forever,
            _ => 0,
        };
        long cost = PlatformCost(row, platform)
            + (departs.Exists && departs != row && !_railway.IsJoin(row, departs) ? PlatformCost(departs, platform) : 0)
            + (skip ? Prices.Of(instance.CostsOf(row).SkippedStop ?? 0) : 0)
            + (skip == instance.StartingPlan[row].Skip ? 0 : _change);
        if (link.Kind == LinkKind.Turn && arrives.Exists)
            cost += TurnPatterns.PriceOfPlatform(arrives, link, platform);
        int resource = _railway.PlatformResource(instance.Rows[row].Station, platform);
        int allowance = link.Kind == LinkKind.Through ? 0 : instance.Policy.StandingAllowance;
        return new Mode(resource, duration, allowance, platform | (skip ? SkipFlag : 0), cost);
    }

    private long PlatformCost(CallIndex row, int platform) =>
        (platform == _railway.Calls[row].Platform ? 0 : Prices.Of(instance.CostsOf(row).PlatformChange))
        + (platform == instance.StartingPlan[row].Platform ? 0 : _change);

    private long CostOf(CallIndex row, Link link, bool arrives) =>
        Prices.Of(instance.CostOfLink(row, link, arrives))
            + (link.Stated == instance.StartingPlan[row].Link ? 0 : _change);
}
