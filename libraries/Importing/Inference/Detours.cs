using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>
/// Looks over the guessed ways for those that no train would take, which mostly come of a station with a wrong
/// position.
/// </summary>
internal sealed class Detours(Groundwork groundwork)
{
    /// <summary>
    /// A way is far longer than the crow's flight if it is so many times as long, and longer by so many kilometres.
    /// </summary>
    private const double Factor = 1.7, Margin = 5;

    /// <summary>So many places get a warning of their own, and the others are counted.</summary>
    private const int MostTold = 3;

    private readonly Lines _lines = groundwork.Lines;
    private readonly HashSet<(string Kind, int Station)> _told = [];

    public void Check()
    {
        foreach (var trip in groundwork.Hops.Patterns)
        {
            int[] stops = [.. trip.Times.Select(time => time.Stop.Station)];
            foreach (var (before, here, after) in stops.Zip(stops.Skip(1), stops.Skip(2)))
                CheckReversal(trip, before, here, after);
            foreach (var (from, to) in stops.Zip(stops.Skip(1)))
                CheckWay(trip, from, to);
        }
    }

    // Where the feed itself lists the same station before and after, the reversal is no guess.
    private void CheckReversal(Trip trip, int before, int here, int after)
    {
        List<int> wayIn = _lines.Way(before, here)!;
        List<int> wayOut = _lines.Way(here, after)!;
        bool isGuessed = IsGuessed(before, here) || IsGuessed(here, after);
        if (wayIn[^2] == wayOut[1] && before != after && isGuessed)
            Tell("a guessed way sends a train back on itself", here, trip, [wayIn[^2], here, wayOut[1]]);
    }

    private void CheckWay(Trip trip, int from, int to)
    {
        if (IsGuessed(from, to) && IsFarLonger(_lines.Way(from, to)!))
            Tell("a guessed way sends a train far round", Math.Min(from, to), trip, _lines.Way(from, to)!);
    }

    private bool IsGuessed(int from, int to) => _lines.Way(from, to)!.Count > 2 && _lines.Known(from, to) is null;

    // Without all of the positions both lengths are null, and so neither is the greater.
    private bool IsFarLonger(List<int> way)
    {
        double? direct = Geography.Kilometres(groundwork.Places[way[0]], groundwork.Places[way[^1]]);
        return Length(way) > Factor * direct && Length(way) > direct + Margin;
    }

    private double? Length(List<int> way)
    {
        double? total = 0;
        foreach (var (from, to) in way.Zip(way.Skip(1)))
            total += Geography.Kilometres(groundwork.Places[from], groundwork.Places[to]);
        return total;
    }

    // Each place gets a warning of its own, since each needs a correction of its own.
    private void Tell(string kind, int station, Trip trip, List<int> way)
    {
        if (!_told.Add((kind, station)))
            return;
        string names = string.Join(" – ", way.Select(groundwork.NameOf));
        string warning = _told.Count <= MostTold
            ? $"{kind}, so check the positions of {names}"
            : "a guessed way looks wrong at another place";
        groundwork.Warnings.Add(groundwork.Timetable.Path, 0, warning, trip.Id);
    }
}
