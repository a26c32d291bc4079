using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>
/// Fits units that shuttle along the routes into the day, one train at a time, each at the first minute that is free.
/// </summary>
internal sealed class RandomTimetable(Random random, RandomNetwork network)
{
    public const string Local = "local";
    public const string Express = "express";

    private const int LongestExtraTurnaround = 15 * 60;

    private static readonly Policy Usual = new();

    // Closer than the rules allow, which they forgive, but never overlapping.
    private static readonly Policy Tight = new() { Headway = 60, OpposingGap = 15, PlatformGap = 30 };

    private readonly List<Train> _trains = [];
    private readonly List<Run> _runs = [];
    private readonly List<Stay> _stays = [];

    public List<Train> Draw(int count)
    {
        int opening = random.Chance(0.2) ? (23 * 3600) + random.Minutes(0, 45) : random.Minutes(5 * 60, 18 * 60);
        int spread = count * random.Between(2, 4);
        double tightShare = random.OneOf(0, 0, 0.2, 0.5);
        for (int duty = 0; _trains.Count < count; duty++)
        {
            int trains = Math.Min(count - _trains.Count, random.OneOf(1, 1, 2, 2, 3, count > 12 ? 5 : 2));
            AddDuty(duty, trains, opening + random.Minutes(0, spread), random.Chance(tightShare) ? Tight : Usual);
        }

        return _trains;
    }

    private void AddDuty(int duty, int trains, int start, Policy margins)
    {
        // Duties come in pairs, one from each end of a route, so that a blockade has trains to turn into on both sides.
        int line = duty / 2 % network.Routes.Count;
        var route = duty % 2 == 0 ? network.Routes[line] : network.Routes[line].Reverse();
        string? stock = random.Chance(0.85)
            ? network.StockTypes[line % network.StockTypes.Length]
            : random.Pick(network.StockTypes);
        string category = random.Chance(0.3) ? Express : Local;
        for (int n = 0; n < trains; n++, route = route.Reverse())
        {
            var pattern = DrawCalls([.. route], category);
            var calls = n == 0 ? FitFirst(pattern, start, margins) : FitReturn(pattern, margins);
            if (calls is null)
                return;
            string id = $"{101 + _trains.Count}";
            if (n > 0)
                _trains[^1] = _trains[^1] with { Next = id };
            _trains.Add(new Train(id, calls) { Line = $"L{line + 1}", Category = category, Stock = stock });
        }
    }

    /// <summary>Timed from a departure at 00:00, and without platforms.</summary>
    private TrainCall[] DrawCalls(string[] route, string category)
    {
        var calls = new TrainCall[route.Length];
        var time = new ServiceTime(0);
        for (int c = 0; c < route.Length - 1; c++)
        {
            var section = network.SectionBetween(route[c], route[c + 1]);
            bool passes = c > 0 && category == Express && route[c - 1] != route[c + 1] && random.Chance(0.6);
            int dwell = c == 0 || passes ? 0 : random.OneOf(30, 60, 60, 60, 120, 180);
            int run = network.RunningTime(section) - (category == Express ? 60 : 0);
            int fastTrack = section.From == route[c] || section.Tracks == 3 ? 3 : 4;
            calls[c] = new TrainCall(route[c], c == 0 ? null : time, time + dwell)
            {
                Passes = passes,
                Track = section.Tracks > 2 && random.Chance(category == Express ? 0.7 : 0.1) ? fastTrack : null,
                MinRun = random.Chance(0.12) ? run - random.OneOf(0, 30, 60, -30) : null,
            };
            time += dwell + run;
        }

        calls[^1] = new TrainCall(route[^1], time, null);
        return calls;
    }

    private TrainCall[] FitFirst(TrainCall[] pattern, int start, Policy margins)
    {
        for (; ; start += 60)
        {
            if (Book(pattern, start, margins, null) is { } calls)
                return calls;
        }
    }

    /// <summary>Fits the next train of the unit that was booked last, or returns null.</summary>
    private TrainCall[]? FitReturn(TrainCall[] pattern, Policy margins)
    {
        var arrived = _stays[^1];
        bool changesPlatform = random.Chance(0.15);
        int earliest = arrived.End + (random.Chance(0.2) ? random.Minutes(2, 4) : random.Minutes(5, 12));
        if (!changesPlatform)
            _stays.RemoveAt(_stays.Count - 1);
        for (int start = earliest; start <= earliest + LongestExtraTurnaround; start += 60)
        {
            if (Book(pattern, start, margins, arrived, changesPlatform) is { } calls)
                return calls;
        }

        if (!changesPlatform)
            _stays.Add(arrived);
        return null;
    }

    private TrainCall[]? Book(
        TrainCall[] pattern, int start, Policy margins, Stay? arrived, bool changesPlatform = false)
    {
        var calls = Array.ConvertAll(
            pattern, call => call with { Arrival = call.Arrival + start, Departure = call.Departure + start });
        Run[] runs = [.. calls.Zip(calls.Skip(1), RunOf)];
        if (!runs.All(run => IsFree(run, margins)))
            return null;

        List<Stay> stays = [];
        for (int c = 0; c < calls.Length; c++)
        {
            var options = StaysFor(calls, c);
            if (c == 0 && arrived is { Platform: not null })
            {
                options = changesPlatform
                    ? options.Where(stay => stay.Platform != arrived.Platform)
                    : options.Where(stay => stay.Platform == arrived.Platform)
                        .Select(stay => stay with { Start = arrived.Start });
            }

            if (options.FirstOrDefault(stay => IsFree(stay, margins)) is not { } free)
                return null;
            stays.Add(free);
            calls[c] = calls[c] with { Platform = free.Platform };
        }

        _runs.AddRange(runs);
        _stays.AddRange(stays);
        return calls;
    }

    private Run RunOf(TrainCall here, TrainCall there)
    {
        var section = network.SectionBetween(here.Station, there.Station);
        int track = here.Track ?? (section.Tracks == 1 || section.From == here.Station ? 1 : 2);
        return new Run(section, track, here.Station, here.Departure!.Value.Seconds, there.Arrival!.Value.Seconds);
    }

    private IEnumerable<Stay> StaysFor(TrainCall[] calls, int c)
    {
        var call = calls[c];
        var platforms = network.Stations.First(station => station.Id == call.Station).Platforms;
        var stay = new Stay(
            call.Station, null, (call.Arrival ?? call.Departure)!.Value.Seconds,
            (call.Departure ?? call.Arrival)!.Value.Seconds);
        return platforms.Count == 0 ? [stay] : platforms
            .Where(platform => c == 0 || platform.From?.Contains(calls[c - 1].Station) != false)
            .Where(platform => c == calls.Length - 1 || platform.To?.Contains(calls[c + 1].Station) != false)
            .Select(platform => stay with { Platform = platform.Id });
    }

    private bool IsFree(Run run, Policy margins)
    {
        int headway = margins == Tight ? margins.Headway : run.Section.Headway ?? margins.Headway;
        return _runs.TrueForAll(other =>
            !ReferenceEquals(other.Section, run.Section) || other.Track != run.Track || Clears(run, other)
                || Clears(other, run));

        bool Clears(Run first, Run second) => first.From == second.From
            ? second.Start - first.Start >= headway && second.End - first.End >= headway
            : second.Start - first.End >= margins.OpposingGap;
    }

    private bool IsFree(Stay stay, Policy margins) => stay.Platform is null || _stays.TrueForAll(other =>
        other.Station != stay.Station || other.Platform != stay.Platform
        || Math.Max(other.Start - stay.End, stay.Start - other.End) >= margins.PlatformGap);

    private sealed record Run(Section Section, int Track, string From, int Start, int End);

    private sealed record Stay(string Station, string? Platform, int Start, int End);
}
