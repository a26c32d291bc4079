using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reviewing.Past;
using Kind = RailOps.Contracts.PlanAction.Types.Kind;

namespace RailOps.Reviewing.Replayed;

/// <summary>One thing that a plan asked for.</summary>
/// <param name="Row">The timetable's call at which it was to be done; none for an empty run that the plan adds.</param>
public sealed record Advice(PlanAction Action, int Due, CallIndex Row)
{
    /// <summary>It changes the service, and not just a time, an order or a platform.</summary>
    public bool IsMajor => AdviceLog.IsMajor(Action);
}

/// <summary>What the plan of one step advised that no earlier moment had.</summary>
/// <param name="Gain">Of that whole plan, with its older advice. It is null if it could not be estimated.</param>
public sealed record AdviceMoment(int Time, IReadOnlyList<Advice> Advice, Gain? Gain);

/// <summary>
/// Chooses the steps at which the advice is written down: one every quarter of an hour, and between those any that
/// answers a disruption or changes the service.
/// </summary>
public sealed class AdviceLog(SeenDay seen)
{
    /// <summary>The most seconds from one moment to the next.</summary>
    public const int Interval = 900;

    /// <summary>A change to the service makes a moment once in so many seconds at most.</summary>
    public const int LeastInterval = 300;

    /// <summary>A change to the service is written down so many seconds before it is due.</summary>
    private const int MajorNotice = 3600;

    private readonly GainEstimator _gains = new(seen);
    private readonly HashSet<string> _written = [];
    private readonly List<AdviceMoment> _moments = [];
    private string[] _openDisruptions = [];

    public IReadOnlyList<AdviceMoment> Moments => _moments;

    public IEnumerable<Advice> All => _moments.SelectMany(moment => moment.Advice);

    /// <summary>
    /// The moment with the largest estimated gain in its next hour, or null if none has any. Over a whole day, trains
    /// that go as they come can build queues that no signaller would allow.
    /// </summary>
    public AdviceMoment? Best => _moments.Where(moment => moment is { Gain.NextHour.Saved: >= 60, Advice.Count: > 0 })
        .MaxBy(moment => moment.Gain!.NextHour.Saved);

    /// <summary>How many trains were to be cancelled, turned or otherwise changed at some moment.</summary>
    public int TrainsChanged => All.Where(advice => advice.IsMajor).DistinctBy(advice => advice.Action.Train).Count();

    public static bool IsMajor(PlanAction action) => action.Kind
        is Kind.Turn or Kind.Cancellation or Kind.Shunt or Kind.Diversion or Kind.EmptyRun or Kind.SkippedStop
        or Kind.AddedStop or Kind.Uncoupling;

    public void Consider(Situation situation, PlanInStore stored)
    {
        var plan = stored.Stored.Summary;
        var day = situation.Day;
        int now = day.Seconds(plan.Now);
        string[] open = [.. plan.Disruptions.Where(one => one.Cleared is null).Select(one => one.Declaration.Id)];

        // What is further off would be decided at a later moment, when more is known. A train that is already slow on
        // the line is news, and no advice.
        var fresh = plan.Actions.Where(action => !_written.Contains(action.Id))
            .Where(action => action.Kind != Kind.OpenLineHold || action.Due >= plan.Now)
            .Where(action => day.Seconds(action.Due) < now + (IsMajor(action) ? MajorNotice : Interval)).ToList();
        bool isDue = _moments is not [.., var last] || now / Interval > last.Time / Interval
            || (now / LeastInterval > last.Time / LeastInterval && fresh.Exists(IsMajor))
            || !open.SequenceEqual(_openDisruptions);
        if (!isDue)
            return;
        _openDisruptions = open;
        _written.UnionWith(fresh.Select(action => action.Id));
        var advice = fresh.ConvertAll(action =>
            new Advice(action, Math.Max(now, day.Seconds(action.Due)), OwnRow(day, action)));
        _moments.Add(new AdviceMoment(now, advice, _gains.Of(situation, stored)));
    }

    private static CallIndex OwnRow(OperatingDay day, PlanAction action)
    {
        var row = day.Railway.Timetable.Original(day.RowOf(action.Train, action.Call));
        return day.Rows[row].IsNewPath ? CallIndex.None : row;
    }
}
