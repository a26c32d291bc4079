using System.Runtime.InteropServices;
using RailOps.Model;

namespace RailOps.Learning;

/// <summary>Finds how long runs and dwells really take, how late each train usually is, and what is made up.</summary>
internal sealed class HabitFitting
{
    /// <summary>For how many days of its own the habits of other trains count in a train's usual delay.</summary>
    private const double WeightOfOthers = 1.5;

    /// <summary>What a train has done once is no habit.</summary>
    private const int LeastDays = 2;

    /// <summary>Only a train that is this late has reason to hurry.</summary>
    private const int Late = 120;

    private const int LeastLateTrains = 5, ShortestDwell = 60;
    private const double MostRecovery = 0.3;

    private readonly Dictionary<(string From, string To), LegHabits> _legs = [];
    private readonly Dictionary<EventKey, List<int>> _delays = [];
    private readonly Dictionary<EventKey, List<int>> _losses = [];
    private readonly Dictionary<EventKey, List<int>> _recoveries = [];

    public static List<LegHabits> Fit(IReadOnlyList<ActualDay> days)
    {
        var fitting = new HabitFitting();
        foreach (var day in days)
        {
            foreach (var train in day.Trains)
                fitting.Gather(day, [.. day.SeenOf(train)]);
        }

        fitting.FitLosses();
        foreach (var day in days)
        {
            foreach (var train in day.Trains)
                fitting.FitDelays(day.Railway, train);
        }

        return [.. fitting._legs.Values];
    }

    private static void Add(Dictionary<EventKey, List<int>> lists, EventKey key, int value) =>
        (CollectionsMarshal.GetValueRefOrAddDefault(lists, key, out _) ??= []).Add(value);

    private static EventKey OfAnyTrain(EventKey key) => key with { Planned = 0 };

    private static EventKey OfThisTrain(EventKey key) => key with { Duration = 0 };

    private void Gather(ActualDay day, List<int> seen)
    {
        foreach (int id in seen)
            Add(_delays, OfThisTrain(EventKey.Of(day.Railway, id)), day.DelayOf(id));

        // What a train loses between two stops is put down to its last leg, since nobody sees it pass the others.
        foreach (var (before, id) in seen.Zip(seen.Skip(1)))
        {
            if (Enumerable.Range(before + 1, id - before - 1).All(between => day.Rows[between / 2].Call.Passes))
                Add(_losses, OfAnyTrain(EventKey.Of(day.Railway, id)), day.DelayOf(id) - day.DelayOf(before));
        }

        foreach (int departure in seen.Where(id => Events.IsDeparture(id) && day.DelayOf(id) >= Late))
            GatherRecovery(day, departure);
    }

    // Feeds differ on the moment at which a train has arrived, so this goes from one departure to the next. What a
    // shorter stop explains is no recovery on the line.
    private void GatherRecovery(ActualDay day, int departure)
    {
        var next = day.Rows[Events.RowOf(departure).Next];
        int end = next.IsLast ? departure + 1 : departure + 2;
        if (!day.WasSeen(end))
            return;
        int spareDwell = next.IsLast ? 0 : Math.Max(0, next.Departure - next.Arrival - ShortestDwell);
        int recovery = day.DelayOf(departure) - day.DelayOf(end) - spareDwell;
        Add(_recoveries, OfAnyTrain(EventKey.Of(day.Railway, departure + 1)), recovery);
    }

    private void FitLosses()
    {
        foreach (var (key, losses) in _losses)
            key.LossesIn(HabitsOf(key))[key.Duration] = (int)Math.Round(Statistics.Tempered(losses, 0, 1));
        foreach (var (key, recoveries) in _recoveries.Where(seen => seen.Value.Count >= LeastLateTrains))
        {
            HabitsOf(key).Recoveries[key.Duration] =
                (int)Math.Clamp(Statistics.MiddleMean(recoveries), 0, MostRecovery * key.Duration);
        }
    }

    // A train that was seen on few days is mostly taken to do as the others do. An event that is seldom reported gets
    // no usual delay, so that nobody waits for its report.
    private void FitDelays(Railway railway, TrainIndex train)
    {
        var keys = railway.Timetable.EventsOf(train).Select(id => EventKey.Of(railway, id)).ToList();
        int daysSeen = keys.Max(key => _delays.GetValueOrDefault(OfThisTrain(key))?.Count ?? 0);
        if (daysSeen < LeastDays)
            return;
        double delay = 0;
        foreach (var key in keys)
        {
            if (_legs.TryGetValue(key.Leg, out var leg))
                delay += key.LossesIn(leg).GetValueOrDefault(key.Duration);
            if (!_delays.TryGetValue(OfThisTrain(key), out var seen) || 3 * seen.Count < 2 * daysSeen)
                continue;
            var usual = key.DelaysIn(HabitsOf(key));
            if (!usual.ContainsKey(key.Planned))
                usual[key.Planned] = (int)Math.Round(Statistics.Tempered(seen, delay, WeightOfOthers));
            delay = usual[key.Planned];
        }
    }

    private LegHabits HabitsOf(EventKey key) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_legs, key.Leg, out _) ??= new(key.Leg.From, key.Leg.To);
}
