using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using RailOps.Importing.Evidence;
using static RailOps.Importing.Inference.Wording;

namespace RailOps.Importing.Inference;

/// <summary>Lists all that has been settled for a day, each thing with the override that would change it.</summary>
internal sealed class Findings(DayBuilder day)
{
    private static readonly JsonSerializerOptions AsTyped =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly Groundwork _groundwork = day.Groundwork;
    private readonly Lines _lines = day.Groundwork.Lines;

    // A number outlasts a trip's id, which may change with the date, but only one that is unique says which train.
    private readonly HashSet<string> _usableNumbers =
    [
        .. day.Runs.CountBy(run => run.Trip.Name, StringComparer.OrdinalIgnoreCase)
            .Where(number => number.Value == 1 && number.Key != "").Select(number => number.Key)
            .Except(day.Groundwork.Timetable.Trips.Select(trip => trip.Id), StringComparer.OrdinalIgnoreCase),
    ];

    public List<Finding> All()
    {
        IEnumerable<Finding> findings =
        [
            .. OfPlaces(),
            .. _groundwork.Hops.Seconds.Keys.Select(hop => _lines.Way(hop.Item1, hop.Item2)!)
                .Where(way => way.Count > 2).Select(OfWay),
            .. OfUnits(),
            .. day.Runs.Where(run => run.Stock is not null)
                .GroupBy(run => (run.Trip.Route.Id, run.Stock!.Value, run.Stock.Basis)).Select(OfStock),
        ];
        return [.. findings.OrderByDescending(finding => finding.Doubt)];
    }

    /// <summary>Those of sections and stations alone.</summary>
    public IEnumerable<Finding> OfPlaces() => _lines.Sections.SelectMany(section => OfSection(section.From, section.To))
        .Concat(_groundwork.OnLines.SelectMany(OfStation));

    private static Finding Of<T>(Topic topic, string subject, string value, Fact<T> fact, string list, JsonObject entry)
    {
        string change = new JsonObject { [list] = new JsonArray(entry) }.ToJsonString(AsTyped);
        return new(topic, subject, value, fact.Basis, fact.Why, fact.Doubt, change);
    }

    private static JsonArray List(IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];

    private Finding OfLine<T>(Topic topic, List<int> way, string value, Fact<T> fact, JsonObject change)
    {
        change.Insert(0, "from", _groundwork.IdOf(way[0]));
        change.Insert(1, "to", _groundwork.IdOf(way[^1]));
        string subject = $"{_groundwork.NameOf(way[0])} – {_groundwork.NameOf(way[^1])}";
        return Of(topic, subject, value, fact, "sections", change) with { Stations = way.ConvertAll(_groundwork.IdOf) };
    }

    private IEnumerable<Finding> OfSection(int from, int to)
    {
        List<int> ends = [from, to];
        var round = _lines.WayRound(from, to);
        var other = new JsonObject
        {
            ["direct"] = false,
            ["via"] = List(round?[1..^1].Select(_groundwork.IdOf) ?? ["STATION BETWEEN"]),
        };
        var way = _lines.Known(from, to) ?? Guess(ends, round);
        yield return OfLine(Topic.Way, ends, "a line of their own", way, other);

        var (tracks, headway) = day.Tracks[from, to];
        yield return OfLine(
            Topic.Tracks, ends, Count(tracks.Value, "track"), tracks, new() { ["tracks"] = tracks.Value == 2 ? 1 : 2 });
        if (headway is not null)
        {
            int seconds = headway.Value == 180 ? 120 : 180;
            yield return OfLine(Topic.Headway, ends, $"{headway.Value} s", headway, new() { ["headway"] = seconds });
        }

        if (day.Stocks.Of(from, to) is { } stocks)
        {
            string taken = stocks.Value.Count == 0 ? "no diverted train" : string.Join(", ", stocks.Value);
            var change = new JsonObject { ["stocks"] = List([.. stocks.Value, "TYPE"]) };
            yield return OfLine(Topic.Stock, ends, $"takes {taken}", stocks, change);
        }
    }

    private Fact<KnownWay> Guess(List<int> ends, List<int>? round)
    {
        var way = new KnownWay(ends.ConvertAll(_groundwork.IdOf));
        if (!_groundwork.Hops.Seconds.ContainsKey(Lines.Pair(ends[0], ends[1])))
        {
            const string Why = "No train stops at both in a row, but one of them lies on a train's straight line.";
            return new(way, Basis.Guessed, Why, 0.6);
        }

        if (round is null)
            return new(way, Basis.Guessed, "Trains stop at both in a row, and no other line comes near.", 0.05);
        double longer = (_lines.Length(round) / _lines.Length(ends)) - 1;
        string via = Some(round[1..^1].ConvertAll(_groundwork.NameOf));
        string why = $"Trains stop at both in a row, and the way by {via} is {100 * longer:0}% longer.";
        return new(way, Basis.Guessed, why, Math.Round(Math.Clamp(1 - longer, 0.1, 0.9), 2));
    }

    private Finding OfWay(List<int> way)
    {
        double longer = Math.Max(0, (_lines.Length(way) / Math.Max(0.001, _lines.Length(way[0], way[^1]))) - 1);
        string why = $"It is the shortest way over the sections, and {100 * longer:0}% longer than the straight line.";
        var fact = _lines.Known(way[0], way[^1])
            ?? new(new KnownWay([]), Basis.Guessed, why, Math.Round(Math.Min(longer, 0.9), 2));
        string via = Some(way[1..^1].ConvertAll(_groundwork.NameOf));
        return OfLine(Topic.Way, way, $"by {via}", fact, new() { ["direct"] = true });
    }

    private IEnumerable<Finding> OfStation(int station)
    {
        var canTurn = day.Facilities.CanTurn(station);
        var crossover = day.Facilities.Crossover(station);
        var yard = day.Facilities.Yard(station);
        var platforms = day.Platforms[station];
        int units = yard.Value.Capacity;
        string names = string.Join(", ", platforms.All.Select(platform => platform.Id));
        string yardSize = units == 0 ? "no yard" : $"a yard for {Count(units, "unit")}";
        return
        [
            Here(Topic.Turning, canTurn.Value ? "trains can turn" : "no turning", canTurn, "canTurn", !canTurn.Value),
            Here(
                Topic.Crossover, crossover.Value ? "a crossover" : "no crossover", crossover, "crossover",
                !crossover.Value),
            Here(Topic.Yard, yardSize, yard, "yard", units == 0 ? 4 : 0),
            Here(
                Topic.Platforms, names == "" ? "no platforms" : $"{Count(platforms.Count.Value, "platform")}: {names}",
                platforms.Count, "platforms", platforms.Count.Value + 1),
        ];

        Finding Here<T>(Topic topic, string value, Fact<T> fact, string key, JsonNode other)
        {
            string id = _groundwork.IdOf(station);
            var change = new JsonObject { ["id"] = id, [key] = other };
            return Of(topic, _groundwork.NameOf(station), value, fact, "stations", change) with { Stations = [id] };
        }
    }

    private IEnumerable<Finding> OfUnits()
    {
        var unsupplied = day.Runs.Where(run => run.Previous is null && !run.IsUnlisted).OrderBy(run => run.Leaves)
            .ToLookup(run => run.Halts[0].Station);
        foreach (var run in day.Runs.Where(run => !run.IsUnlisted || run.Next is not null))
        {
            int station = run.Halts[^1].Station;
            var other = run.Next is not null
                ? null
                : unsupplied[station].FirstOrDefault(next => next != run && next.Leaves >= run.Ends);

            // Where no train is left that the unit could work, there was nothing to settle.
            if (run.Link is null && other is null)
                continue;
            var link = run.Link ?? new(null, Basis.Guessed, "No likely train leaves soon after.", 0.2);
            string subject = $"{NameOf(run)} at {_groundwork.NameOf(station)}, {Clock(run.Ends)}";
            string value =
                run.Next is { } next ? $"works {NameOf(next)} at {Clock(next.Leaves)}" : "works no other train";
            var change = new JsonObject
            {
                ["id"] = LastingNameOf(run),
                ["next"] = run.Next is not null ? null : other is null ? "TRAIN" : LastingNameOf(other),
            };
            yield return Of(Topic.UnitLink, subject, value, link, "trains", change) with
            {
                Stations = [_groundwork.IdOf(station)],
                Trains = run.Next is null ? [run.Id] : [run.Id, run.Next.Id],
            };
        }
    }

    private string LastingNameOf(Run run) =>
        _usableNumbers.Contains(run.Trip.Name) ? run.Trip.Name : run.IsUnlisted ? run.Trip.Id : run.Id;

    private static Finding OfStock(IEnumerable<Run> runs)
    {
        var first = runs.First();
        string subject = $"{Count(runs.Count(), "train")} of {first.Trip.Route.Line}";
        var change = new JsonObject { ["id"] = first.Trip.Route.Id, ["stock"] = "TYPE" };
        return Of(Topic.Stock, subject, first.Stock!.Value, first.Stock, "routes", change) with
        {
            Trains = [.. runs.Select(run => run.Id)],
        };
    }
}
