using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>
/// Finds the calls that would take a train out of its way and back in less time than that needs. If most trains at a
/// station do so, its position is wrong. If only the odd one does, the call is.
/// </summary>
internal sealed class Hairpins(List<Station> stations, Hops hops)
{
    /// <summary>A way by a stop is a hairpin if it is so many times as long as the straight line past it.</summary>
    private const double Factor = 1.7;

    /// <summary>A train may really go out to a terminus and back, but not at an average of 160 km/h.</summary>
    private const double KilometresPerSecond = 160 / 3600.0;

    /// <summary>No train averages more kilometres a second than this to a stop from which it goes back.</summary>
    private const double Fastest = 250 / 3600.0;

    /// <summary>The least seconds that a driver needs to change ends.</summary>
    private const int Reversing = 120;

    /// <summary>A station is only moved if it takes trains so many kilometres out of their way.</summary>
    private const double FarOut = 10;

    /// <summary>
    /// A call is only given up if so many times as many patterns of stops run properly through its station.
    /// </summary>
    private const int Outvoted = 4;

    /// <summary>
    /// Moves each misplaced station to where its trains' times put it. The worst goes first, since it makes its
    /// neighbours look wrong too.
    /// </summary>
    public void MoveStations(Action<Station> tell)
    {
        var suspects = Calls().GroupBy(call => call.Here.Stop.Station).Select(calls => calls.ToList())
            .Where(IsMisplaced).OrderByDescending(calls => calls.Where(IsHairpin).Average(Excess)).ToList();
        foreach (var calls in suspects.Where(IsMisplaced))
        {
            int station = calls[0].Here.Stop.Station;
            var shortest = calls.Where(IsHairpin).MinBy(call => Kilometres(call.Before, call.After))!;
            var before = stations[shortest.Before.Stop.Station];
            var after = stations[shortest.After.Stop.Station];
            double share = Math.Clamp(
                (shortest.Here.Arrival - shortest.Before.Departure) / Math.Max(1.0, shortest.Seconds), 0.2, 0.8);
            tell(stations[station]);
            stations[station] = stations[station] with
            {
                Latitude = Math.Round(double.Lerp(before.Latitude!.Value, after.Latitude!.Value, share), 5),
                Longitude = Math.Round(double.Lerp(before.Longitude!.Value, after.Longitude!.Value, share), 5),
            };
        }

        bool IsMisplaced(List<Call> calls) =>
            2 * calls.Count(call => IsHairpin(call) && Excess(call) > FarOut) > calls.Count;
    }

    /// <summary>Takes the stray calls out of their trips, and returns whether there were any.</summary>
    public bool DropCalls(IReadOnlyList<Trip> trips, Action<Trip, StopTime> tell)
    {
        var odd = Calls().GroupBy(call => call.Here.Stop.Station)
            .Where(calls => calls.Count(IsHairpin) is > 0 and int wrong && Outvoted * wrong <= calls.Count() - wrong)
            .Select(calls => calls.Key).ToHashSet();
        bool found = false;
        foreach (var trip in odd.Count > 0 || hops.Patterns.Exists(trip => StrayEnd(trip) is not null) ? trips : [])
        {
            while ((StrayStop(trip) ?? StrayEnd(trip)) is { } stray)
            {
                tell(trip, stray);
                trip.Times.Remove(stray);
                found = true;
            }
        }

        return found;

        StopTime? StrayStop(Trip trip) =>
            CallsOf(trip).Where(call => odd.Contains(call.Here.Stop.Station) && IsHairpin(call)).MaxBy(Excess)?.Here;
    }

    private static IEnumerable<Call> CallsOf(Trip trip) => Enumerable.Range(1, Math.Max(0, trip.Times.Count - 2))
        .Select(call => new Call(trip.Times[call - 1], trip.Times[call], trip.Times[call + 1]));

    // A first or last call is stray if no train could get between it and the next, and the trip turns round there.
    private StopTime? StrayEnd(Trip trip)
    {
        if (trip.Times is not [var first, var second, var third, ..])
            return null;
        var (last, lastButOne) = (trip.Times[^1], trip.Times[^2]);
        return IsStray(first, second, third, second.Arrival - first.Departure) ? first
            : IsStray(last, lastButOne, trip.Times[^3], last.Arrival - lastButOne.Departure) ? last
            : null;

        bool IsStray(StopTime end, StopTime next, StopTime beyond, int seconds) =>
            next.Arrival != StopTime.NoTime && Kilometres(end, next) > FarOut + (Fastest * seconds)
            && Kilometres(end, beyond) + FarOut < Kilometres(end, next);
    }

    private IEnumerable<Call> Calls() => hops.Patterns.SelectMany(CallsOf);

    // It is not a number unless both have a position, and no comparison with it then holds.
    private double Kilometres(StopTime one, StopTime other) =>
        Geography.Kilometres(stations[one.Stop.Station], stations[other.Stop.Station]) ?? double.NaN;

    private double Length(Call call) => Kilometres(call.Before, call.Here) + Kilometres(call.Here, call.After);

    private double Excess(Call call) => Length(call) - Kilometres(call.Before, call.After);

    // Where the timetable lists the same station before and after, the reversal is no accident.
    private bool IsHairpin(Call call) =>
        call.Before.Stop.Station != call.After.Stop.Station
        && call.Before.Departure != StopTime.NoTime && call.After.Arrival != StopTime.NoTime
        && Length(call) > Factor * Kilometres(call.Before, call.After)
        && call.Seconds < Reversing + (Length(call) / KilometresPerSecond);

    private sealed record Call(StopTime Before, StopTime Here, StopTime After)
    {
        public int Seconds => After.Arrival - Before.Departure;
    }
}
