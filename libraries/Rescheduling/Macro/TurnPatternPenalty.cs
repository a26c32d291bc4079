using System.Runtime.CompilerServices;
using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Macro;

/// <summary>
/// Where each line's trains turn, and at which platform, as announced or else as a contingency plan would have it.
/// People carry out a pattern more surely than a list of exceptions, so on a running railway a turn pays for straying
/// from it.
/// </summary>
internal sealed class TurnPatternPenalty
{
    /// <summary>Older turns belong to another disruption.</summary>
    private const int Memory = 2 * 3600;

    /// <summary>Stations this many calls apart are choices for the same turn.</summary>
    private const int Reach = 8;

    private static readonly ConditionalWeakTable<Instance, TurnPatternPenalty> OfInstances = [];

    private readonly Instance _instance;
    private readonly long _price;
    private readonly Dictionary<(string Line, int Way), (int Turns, int Platform)> _usual = [];

    private TurnPatternPenalty(Instance instance)
    {
        _instance = instance;
        _price = Prices.Of(instance.Request.Stability?.PatternGain ?? 0);
        if (_price == 0 || instance.Request.Scenario.Disruptions.Count == 0)
            return;
        var announced = ShortTurns(instance.StartingPlan);
        var known = announced.Select(turn => turn.Key.Line).ToHashSet();
        foreach (var turns in announced)
        {
            _usual[turns.Key] =
                (turns.Count(), turns.CountBy(call => call.Platform).MaxBy(platform => platform.Value).Key);
        }

        foreach (var turns in ShortTurns(Dispatcher.Cut(instance, instance.StartingPlan))
            .Where(turns => !known.Contains(turns.Key.Line)))
        {
            _usual[turns.Key] = (turns.Count(), -1);
        }
    }

    /// <summary>The penalty for an instance. It is worked out once, and shared by the instance's workers.</summary>
    public static TurnPatternPenalty Of(Instance instance) =>
        OfInstances.GetValue(instance.Whole, key => new TurnPatternPenalty(key));

    /// <summary>The price of a short turn, if more of its line's trains turn at another station close by.</summary>
    public long PriceOfStation(CallIndex row, in DraftCall call)
    {
        if (_usual.Count == 0 || !IsShortTurn(row, call) || _instance.Facts[row].ArrivalPast)
            return 0;
        var timetable = _instance.Prepared.Timetable;
        var train = _instance.Rows[row].Train;
        int here = UsualAt(row).Turns;
        var last = CallIndex.Min(timetable.LastRow(train), row + Reach);
        for (var other = CallIndex.Max(timetable.FirstRow(train).Next, row - Reach); other <= last; other++)
        {
            if (UsualAt(other).Turns > here)
                return _price;
        }

        return 0;
    }

    /// <summary>The price of a turn at this platform, if most of its line's turns here are at another.</summary>
    public long PriceOfPlatform(CallIndex row, Link link, int platform) =>
        _usual.Count > 0 && UsualAt(row) is { Turns: > 1, Platform: >= 0 and int usual } && usual != platform
        && !_instance.IsPlannedTurn(row, link.Row) && !_instance.Facts[row].ArrivalPast
            ? _price / 3
            : 0;

    private bool IsShortTurn(CallIndex row, in DraftCall call) =>
        call is { Arrives: true, Link.Kind: LinkKind.Turn } && !_instance.Rows[row].IsLast && _instance.Ends(row, call);

    private (int Turns, int Platform) UsualAt(CallIndex row) =>
        _instance.Prepared.TrainOf(row).Line is { } line
            ? _usual.GetValueOrDefault((line, _instance.Prepared.WayOf(row.Previous)))
            : default;

    private ILookup<(string Line, int Way), DraftCall> ShortTurns(Draft plan) => plan.ChangedRows(_instance.IsOver)
        .Where(row => IsShortTurn(row, plan[row]) && _instance.Prepared.TrainOf(row).Line is not null)
        .Where(row => plan[row].Arrival > _instance.Now - Memory)
        .ToLookup(
            row => (_instance.Prepared.TrainOf(row).Line!, _instance.Prepared.WayOf(row.Previous)), row => plan[row]);
}
