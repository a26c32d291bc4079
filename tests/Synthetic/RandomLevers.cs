using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>
/// Draws portions and lengths for a railway, and diversions, empty runs and the other pins for a scenario.
/// </summary>
internal sealed class RandomLevers(Random random, Railway railway, Scenario scenario)
{
    /// <summary>Pins concern trains that are to leave within so many seconds, where they meet the trouble.</summary>
    private const int Horizon = 5400;

    private readonly TimetableRow[] _rows = railway.Timetable.Rows;

    /// <summary>Gives some trains a portion for a part of their way, and trains and platforms lengths.</summary>
    public static Railway WithPortions(Railway railway, Random random)
    {
        var portions = railway.Trains
            .Where(train =>
                random.Chance(0.35) && train.Calls.DistinctBy(call => call.Station).Count() == train.Calls.Count)
            .Select(PortionOf).ToList();
        var stations = railway.Stations.Select(station => station with
        {
            Platforms =
            [
                .. station.Platforms.Select(platform => platform with { Length = random.OneOf(150, 400, 400) }),
            ],
        });
        var trains = railway.Trains.Concat(portions)
            .Select(train => train with { Length = random.OneOf(70, 100, 200) });
        return new Railway(railway.Name, [.. stations], railway.Sections, [.. trains]);

        Train PortionOf(Train train)
        {
            int first = random.Chance(0.6) ? 0 : random.Next(train.Calls.Count - 1);
            int last = random.Between(first + 1, train.Calls.Count - 1);
            return train with
            {
                Id = $"{train.Id}p",
                Next = null,
                Calls = [.. train.Calls.Take(last + 1).Skip(first)],
                Couplings = [new(train.Id, train.Calls[first].Station, train.Calls[last].Station)],
            };
        }
    }

    /// <summary>A way that some train yet to leave could take in place of its own, or null if there is none.</summary>
    public Diversion? Diversion()
    {
        var ways = from leg in ComingLegs()
                   let train = railway.Trains[_rows[leg].Train]
                   from way in new WayFinder(railway, turnTime: 0).From(_rows[leg].Station, StationIndex.None)
                   where train.Calls.Any(call => call.Station == railway.Stations[way.Station].Id)
                   select Model.Diversion.Along(train.Id, way.Ids(railway));
        return ways.FirstOrDefault(Fits);
    }

    /// <summary>A move of the unit of some train from where that ends, or null if it cannot be made.</summary>
    public EmptyMove? EmptyMove() => ComingLegs()
        .Select(leg => railway.Trains[_rows[leg].Train])
        .Select(train => new EmptyMove(train.Calls[^1].Station, random.Pick(railway.Stations).Id)
        {
            Stock = train.Stock,
            NotBefore = train.Calls[^1].Arrival!.Value,
        })
        .FirstOrDefault(Fits);

    /// <summary>A pin of some kind that waiting, or cancelling more, can always satisfy. Null if none fits.</summary>
    public Pin? Pin() => ComingLegs().Select(PinFor(random.Next(10))).FirstOrDefault(Fits);

    private Func<CallIndex, Pin> PinFor(int kind) => leg =>
    {
        var train = railway.Trains[_rows[leg].Train];
        string station = _rows[leg].Call.Station;
        var pattern = new LinePattern(
            train.Line ?? "", LineAction.Call, scenario.Now + 600, scenario.Now + random.Minutes(30, 90))
        {
            Station = station,
        };
        return kind switch
        {
            0 => new Pin(random.OneOf(new Diverting(), new() { Train = train.Id }, new() { Line = train.Line }), true),
            1 => new Pin(new EmptyMove(station, random.Pick(railway.Stations).Id), Forbidden: true),
            2 => new Pin(new AddedStop(train.Id, station), random.Chance(0.2)),
            3 => new Pin(new RunningAlone(train.Id), random.Chance(0.5)),
            4 => new Pin(pattern),
            5 => new Pin(pattern with { Action = LineAction.EverySecond, Station = null }),
            6 or 7 => new Pin(pattern with
            {
                Action = random.OneOf(LineAction.Turn, LineAction.Cancel, LineAction.EverySecond),
                Station = railway.Stations[_rows[leg].Station].CanTurn ? station : null,
                To = train.Calls[^1].Station,
            }),
            8 when Diversion() is { } way => new Pin(
                pattern with
                {
                    Line = railway.FindTrain(way.Train)!.Line ?? "",
                    Action = LineAction.Divert,
                    Station = way.From,
                    Via = way.Via,
                    To = way.To,
                }),
            _ => Diversion() is { } way ? new Pin(way, random.Chance(0.2)) : new Pin(new Diverting(), Forbidden: true),
        };
    };

    private CallIndex[] ComingLegs()
    {
        int now = scenario.Now.Seconds;
        CallIndex[] legs =
            [
                .. railway.Timetable.AllCalls.Where(leg =>
                    !_rows[leg].IsLast && _rows[leg].Departure > now && _rows[leg].Departure < now + Horizon),
            ];
        random.Shuffle(legs);
        return legs;
    }

    private bool Fits(Decision decision) => Fits(new Pin(decision));

    private bool Fits(Pin pin)
    {
        try
        {
            pin.Validate(railway, "pin");
            return true;
        }
        catch (ModelException)
        {
            return false;
        }
    }
}
