using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>
/// Disruptions and delays, each aimed at a leg that is soon to leave. Every disruption ends and no delay reaches into
/// the past, so waiting is always a way out.
/// </summary>
internal sealed class RandomScenario
{
    private readonly Random _random;
    private readonly Railway _railway;
    private readonly CaseSize _size;
    private readonly ServiceTime _now;
    private readonly List<Leg> _legs;
    private readonly List<Leg> _coming;

    public RandomScenario(Random random, Railway railway, CaseSize size)
    {
        _random = random;
        _railway = railway;
        _size = size;
        _legs =
        [
            .. railway.Trains.SelectMany(train => train.Calls.Skip(1).Select((_, c) => new Leg(train, c)))
                .OrderBy(leg => leg.Leaves),
        ];
        _now = _legs[random.Next(_legs.Count * 2 / 5)].Leaves - random.OneOf(0, 1, 45, 120, 600);
        _coming =
        [
            .. _legs.Where(leg => leg.Leaves >= _now).Take(size == CaseSize.Small ? _legs.Count / 3 : _legs.Count / 5),
        ];
    }

    public Scenario Draw()
    {
        int disruptions = _random.OneOf(0, 1, 1, 1, 1, 2, 2, 3);
        int delays = disruptions > 0 && _random.Chance(0.6) ? 0 : _random.Between(1, _size == CaseSize.Small ? 3 : 8);
        return new Scenario(_now)
        {
            Name = _railway.Name,
            Disruptions = [.. Enumerable.Range(0, disruptions).Select(_ => DrawDisruption())],
            Delays = [.. Enumerable.Range(0, delays).Select(_ => DrawDelay()).OfType<Delay>()],
            Policy = DrawPolicy(),
        };
    }

    private Disruption DrawDisruption()
    {
        var leg = _random.Pick(_coming);
        var start = _random.OneOf(_now, _now, _now - 600, leg.Leaves - _random.Minutes(0, 5));
        var end = _random.Chance(0.1)
            ? _legs[^1].Leaves + (6 * 3600)
            : leg.Leaves + _random.Minutes(5, _size == CaseSize.Small ? 50 : 100);
        var calls = leg.Train.Calls;
        string from = calls[leg.Call].Station;
        string next = calls[leg.Call + 1].Station;
        bool longer = leg.Call + 2 < calls.Count && calls[leg.Call + 2].Station != from && _random.Chance(0.3);
        string to = longer ? calls[leg.Call + 2].Station : next;
        string[] via = longer && _random.Chance(0.6) ? [next] : [];
        var network = _railway.Network;
        if (via is [] && Ways.Rivals(network, network.Find(from, "from"), network.Find(to, "to")) is [var first, _, ..])
            via = [network.Stations[first[1]].Id];
        return _random.NextDouble() switch
        {
            < 0.45 => new Blockade(from, to, start, end) { Via = via },
            < 0.65 => new Blockade(from, to, start, end) { Via = via, TracksLeft = _random.OneOf(1, 1, 1, 1, 2) },
            < 0.85 => new SpeedRestriction(from, to, start, end, _random.Minutes(1, 8)) { Via = via },
            _ => new StationClosure(_random.OneOf(from, next), start, end),
        };
    }

    private Delay? DrawDelay()
    {
        var underWay = _legs.FindAll(leg => leg.Leaves < _now && leg.Train.Calls[leg.Call + 1].Arrival >= _now);
        var kind = _random.Pick(Enum.GetValues<DelayKind>());
        var (train, call) =
            _random.Pick(kind == DelayKind.LongerRun && underWay.Count > 0 && _random.Chance(0.4) ? underWay : _coming);
        string station = train.Calls[call].Station;

        // A delay means the train's first call at the station, which may be long past.
        bool secondVisit = train.Calls.Take(call).Any(earlier => earlier.Station == station);
        return secondVisit
            ? null
            : new Delay(kind, train.Id, station, _random.Minutes(2, 25) + _random.OneOf(0, 0, 7, 30));
    }

    private Policy DrawPolicy()
    {
        var policy = _random.Chance(0.6) ? new Policy() : new Policy
        {
            Headway = _random.OneOf(120, 180, 240),
            OpposingGap = _random.OneOf(0, 30, 60, 120),
            PlatformGap = _random.OneOf(0, 60, 120, 180, 240),
            TurnTime = _random.OneOf(120, 300, 480),
            ShuntTime = _random.OneOf(0, 120, 300, 600),
            MinDwell = _random.OneOf(0, 30, 60, 120),
            RunningSlackPercent = _random.OneOf(0, 5, 7.5, 15),
            HoldAllowance = _random.OneOf(0, 120, 300),
        };
        policy = policy with
        {
            Costs = _random.Chance(0.5) ? new Costs() : DrawCosts(),
            CostsByCategory = _random.Chance(0.3)
                ? new Dictionary<string, Costs>
                {
                    [_random.OneOf(RandomTimetable.Express, RandomTimetable.Local)] = DrawCosts(),
                }
                : [],
        };
        return _random.Chance(0.3) ? policy : WithLongWaitPrices(policy);
    }

    // The cases are short, so it takes short allowances for these prices to be paid at all.
    private Policy WithLongWaitPrices(Policy policy) => policy with
    {
        DelayAllowance = _random.OneOf(0, 120, 600, 1800),
        StandingAllowance = _random.OneOf(0, 300, 900, 3600),
        Costs = WithLongWaitPrices(policy.Costs),
        CostsByCategory = policy.CostsByCategory.ToDictionary(own => own.Key, own => WithLongWaitPrices(own.Value)),
    };

    private Costs WithLongWaitPrices(Costs costs) => costs with
    {
        LongDelay = _random.OneOf(0, 0.5, 4, 4),
        Standing = _random.OneOf(0, 0.5, 1, 3),
        WastedLeg = _random.OneOf(0, 200, 3600),
    };

    private Costs DrawCosts() => new()
    {
        ArrivalDelay = _random.OneOf(0.5, 1, 1, 2, 3),
        DepartureDelay = _random.OneOf(0, 0, 0.5, 1),
        CancelledLeg = _random.OneOf(300, 900, 1800, 3600, 10_000),
        Turn = _random.OneOf(0, 0, 120, 900),
        Shunt = _random.OneOf(300, 1200, 7200),
        PlatformChange = _random.OneOf(0, 60, 60, 400),
        SkippedStop = _random.OneOf<double?>(null, null, 30, 200),
        OpenLineHold = _random.OneOf(0, 1, 10, 4),
    };

    private sealed record Leg(Train Train, int Call)
    {
        public ServiceTime Leaves => Train.Calls[Call].Departure!.Value;
    }
}
