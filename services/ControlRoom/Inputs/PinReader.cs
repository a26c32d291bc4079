using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.ControlRoom.Inputs;

/// <summary>Makes a pin of what a controller has typed, and fills in what has been left out.</summary>
internal sealed class PinReader(PinInput input, Situation situation, TypedTimes times)
{
    private readonly OperatingDay _day = situation.Day;
    private readonly Naming _naming = situation.Day.Naming;

    private string Train => _naming.Train(input.Train, "train");

    private string Station => _naming.Station(input.Station, "station");

    private string From => _naming.Station(input.From, "from");

    private string To => _naming.Station(input.To, "to");

    private string? TrainIfGiven => input.Train is null ? null : Train;

    private string? LineIfGiven => input.Line is null ? null : _naming.Line(input.Line);

    /// <exception cref="ModelException">It does not fit the day.</exception>
    public Pin Read()
    {
        StrayKeys.Refuse(input, input.Type, DecisionJson.PinKeys(input.Type));
        var pin = new Pin(ReadDecision(), input.Forbidden || DecisionJson.Forbids(input.Type));
        pin.Validate(_day.Railway, "");
        return pin;
    }

    private static ModelException Missing(string field) => new(field, "it is missing");

    private Decision ReadDecision() => input.Type switch
    {
        DecisionType.Cancellation or DecisionType.KeepRunning => ReadCancellation(),
        DecisionType.Turn => new Turn(Station, _naming.Train(input.From, "from"), _naming.Train(input.To, "to")),
        DecisionType.Shunt => new Shunt(Station, Train, input.Direction ?? throw Missing("direction")),
        DecisionType.Platform => new PlatformUse(Train, Station, _naming.Platform(Station, input.Platform)),
        DecisionType.Track => new TrackUse(Train, Station, input.Track ?? 0),
        DecisionType.Order =>
            new DepartureOrder(Station, _naming.Train(input.First, "first"), _naming.Train(input.Second, "second")),
        DecisionType.Connection => new HeldConnection(
            Station, _naming.Train(input.From, "from"), _naming.Train(input.To, "to"),
            input.Seconds ?? HeldConnection.UsualSeconds),
        DecisionType.SkippedStop => new SkippedStop(Train, Station),
        DecisionType.NoTurn => new Turning(Station) { Train = TrainIfGiven, Line = LineIfGiven },
        DecisionType.Diversion => new Diversion(Train, From, To) { Via = StationsBetween(From, To) },
        DecisionType.NoDiversion => new Diverting { Train = TrainIfGiven, Line = LineIfGiven },
        DecisionType.EmptyRun => ReadEmptyRun(),
        DecisionType.AddedStop => new AddedStop(Train, Station),
        DecisionType.RunAlone => new RunningAlone(Train),
        DecisionType.Line => ReadPattern(),
        _ => throw new ModelException("type", "this cannot be pinned"),
    };

    // Only the rest of a train that is under way can be cancelled.
    private Cancellation ReadCancellation()
    {
        var calls = _day.Railway.FindTrain(Train)!.Calls;
        bool cancels = input is { Type: DecisionType.Cancellation, Forbidden: false };
        var past = situation.Past.Skip(_day.RowOf(_day.RunOf(Train), 0)).Take(calls.Count - 1).ToList();
        int left = cancels ? past.FindLastIndex(call => call.Departure != TimetableRow.NoTime) + 1 : 0;
        return new(
            Train,
            input.From is null ? calls[Math.Min(left, calls.Count - 2)].Station : From,
            input.To is null ? calls[^1].Station : To);
    }

    private EmptyMove ReadEmptyRun()
    {
        if (!input.Forbidden)
        {
            var start = times.Start(input.Start ?? "now", "start");
            return new(From, To) { Stock = ReadStock(), NotBefore = new(_day.Seconds(start)) };
        }

        return (input.Stock ?? input.Start) is null
            ? new(From, To)
            : throw new ModelException(
                input.Stock is null ? "start" : "stock", "a run that is forbidden is so for every unit, at any time");
    }

    // The type may be left out where only one comes to the station.
    private string? ReadStock()
    {
        var railway = _day.Railway;
        if (input.Stock is { } typed)
        {
            var stocks = new Names("stock", railway.Trains.Select(train => train.Stock).OfType<string>());
            return stocks.Find(typed) ?? throw new ModelException("stock", stocks.Explain(typed));
        }

        string?[] there =
        [
            .. railway.Timetable.RowsAt(railway.Network.Find(From, "from"))
                .Select(row => railway.Trains[_day.Rows[row].Train].Stock).Distinct().Order(StringComparer.Ordinal),
        ];
        return there.Length <= 1
            ? there.FirstOrDefault()
            : there[0] is null ? null : throw new ModelException("stock", $"say which: {string.Join(", ", there)}");
    }

    private LinePattern ReadPattern()
    {
        string line = LineIfGiven ?? throw Missing("line");
        var action = input.Action ?? throw Missing("action");
        var start = times.Start(input.Start ?? "now", "start");
        var end = times.End(input.End ?? throw Missing("end"), "end", start);
        return new(line, action, new(_day.Seconds(start)), new(_day.Seconds(end)))
        {
            Station = input.Station is null ? null : Station,
            To = input.To is null ? null : To,
            Via = action == LineAction.Divert ? StationsBetween(Station, To) : input.Via ?? [],
            Platform = input.Platform is null ? null : _naming.Platform(Station, input.Platform),
        };
    }

    // Nobody should have to type every halt of a way, so it goes the shortest way between the stations that are named.
    private List<string> StationsBetween(string from, string to)
    {
        if (from == to)
            throw new ModelException("to", "a diversion needs two different stations");
        var railway = _day.Railway;
        string[] named = [.. (input.Via ?? []).Select(name => _naming.Station(name, "via"))];
        var way = new Blockade(from, to, default, default) { Via = named }.Stations(railway.Network, "via");
        return way[1..^1].ConvertAll(station => railway.Stations[station].Id);
    }
}
