using System.ComponentModel;
using System.Text.RegularExpressions;

namespace RailOps.Model;

/// <summary>Makes the paths of diversions and empty runs, as trains that run only if a plan lists them.</summary>
/// <remarks>
/// A diverted train keeps its calls and their numbers. It does not run the legs that are replaced, and its unit goes
/// over the path instead. The path's two end calls stand in for the train's own: they have the same times, platforms
/// and prices. Paths are added after all other trains, so they change no row's number either.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class NewPaths
{
    /// <param name="way">
    /// The stations from the one where the train leaves its own way to the one where it is back.
    /// </param>
    /// <exception cref="ModelException">
    /// The train does not pass both ends, or no train goes a part of the way.
    /// </exception>
    public static Train Diversion(Railway railway, string train, IReadOnlyList<string> way, string place = "diversion")
    {
        var timetable = railway.Timetable;
        var from = railway.RowOf(train, way[0], EventKind.Departure, place);
        var to = railway.RowOf(train, way[^1], EventKind.Arrival, place, from.Next);
        var own = timetable.Trains[timetable.Rows[from].Train];
        if (own.IsOptional)
            throw new ModelException(place, $"{railway.NameOfTrain(train)} is an empty run, so it cannot be diverted");
        var calls = Calls(railway, way, timetable.Rows[from].Departure, place);
        calls[0] = StandIn(timetable.Rows[from].Call) with { Arrival = null, Run = calls[0].Run };
        calls[^1] = StandIn(timetable.Rows[to].Call) with { Departure = null };
        var first = timetable.FirstRow(timetable.Rows[from].Train);
        return new Train($"{train}~{Hash(way):x8}", calls)
        {
            IsNewPath = true,
            Replaces = new ReplacedStretch(train, from - first, to - first),
            Line = own.Line,
            Category = own.Category,
            Stock = own.Stock,
        };

        static TrainCall StandIn(TrainCall call) => call with { Track = null, MinRun = null };
    }

    /// <param name="leaves">The soonest that a search is to consider.</param>
    /// <exception cref="ModelException">No train goes a part of the way.</exception>
    public static Train EmptyRun(
        Railway railway, string id, string? stock, IReadOnlyList<string> way, int leaves, string place = "emptyRun")
    {
        if (way.Count < 2)
            throw new ModelException(place, $"empty run {id} needs at least two calls");
        return new Train(id, Calls(railway, way, leaves, place))
        {
            IsNewPath = true,
            IsEmptyRun = true,
            Stock = stock,
            Name = ShortName(id),
        };
    }

    /// <summary>A hash of some stations. It is FNV-1a, since a string's own differs from process to process.</summary>
    public static uint Hash(IEnumerable<string> stations)
    {
        uint hash = 2166136261;
        foreach (string station in stations)
        {
            foreach (char letter in station)
                hash = (hash ^ letter) * 16777619;
            hash *= 16777619;
        }

        return hash;
    }

    // The name follows from the id alone, so it is the same in every plan and process. A run whose id somebody else has
    // chosen goes by that.
    private static string? ShortName(string id) => OfferedId().Match(id) is { Success: true } offered
        ? FormattableString.Invariant($"E{10_000 + (Hash([offered.Value]) % 90_000)}")
        : null;

    // A run that is still out on the next service day has its date after the id.
    [GeneratedRegex("^empty-.+-([0-9]{4,}-[0-9a-f]{3}|failed[0-9]*)(?=(@[^@]*)?$)")]
    private static partial Regex OfferedId();

    private static TrainCall[] Calls(Railway railway, IReadOnlyList<string> way, int leaves, string place)
    {
        StationIndex[] stations = [.. way.Select(id => railway.Network.Find(id, place))];
        var calls = new TrainCall[stations.Length];
        int time = leaves;
        for (int call = 0; call < calls.Length; call++)
        {
            var before = call == 0 ? StationIndex.None : stations[call - 1];
            var after = call == calls.Length - 1 ? StationIndex.None : stations[call + 1];
            var passes = new ServiceTime(Math.Min(time, ServiceTime.MaxValue.Seconds));
            calls[call] = new TrainCall(way[call], before.IsNone ? null : passes, after.IsNone ? null : passes)
            {
                Passes = true,
                Platform = UsualPlatform(railway, before, stations[call], after),
                Run = after.IsNone ? null : RunningTime(railway, stations[call], after, place),
            };
            time += calls[call].Run ?? 0;
        }

        return calls;
    }

    private static int RunningTime(Railway railway, StationIndex from, StationIndex to, string place) =>
        railway.Timetable.Ways.RunningTime(from, to) ?? throw new ModelException(
            place, $"no train runs from {railway.Stations[from].Name} straight to {railway.Stations[to].Name}");

    // Of the platforms that fit, this is the one that most trains use on the same way in or out.
    private static string? UsualPlatform(Railway railway, StationIndex before, StationIndex here, StationIndex after)
    {
        var ways = railway.Timetable.Ways;
        var platforms = railway.Stations[here].Platforms;
        string? best = null;
        int mostUses = int.MinValue;
        for (int platform = 0; platform < platforms.Count; platform++)
        {
            int uses = (before.IsNone ? 0 : ways.Uses(here, platform, before, EventKind.Arrival))
                + (after.IsNone ? 0 : ways.Uses(here, platform, after, EventKind.Departure));
            bool fits = Leads(platforms[platform].From, before) && Leads(platforms[platform].To, after);
            if ((fits ? uses : -1) <= mostUses)
                continue;
            best = platforms[platform].Id;
            mostUses = fits ? uses : -1;
        }

        return best;

        bool Leads(IReadOnlyList<string>? side, StationIndex neighbour) =>
            neighbour.IsNone || side?.Contains(railway.Stations[neighbour].Id) != false;
    }
}
