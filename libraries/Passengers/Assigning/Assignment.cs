using RailOps.Model;

namespace RailOps.Passengers;

/// <summary>
/// The dynamic assignment of Ghaemi (2018), section 6.3.3, for one scenario. The same passengers are sent through the
/// timetable once, and then through any number of plans.
/// </summary>
public sealed class Assignment
{
    /// <summary>Passengers who set out this many seconds before the trouble may be caught by it.</summary>
    private const int LeadIn = 3600;

    /// <summary>How long after the last has set out journeys may go on.</summary>
    private const int RunOut = 7 * 3600;

    private const int Shortest = 2 * 3600, Longest = 12 * 3600;

    /// <summary>Fixed, so that sums come out the same on any number of cores.</summary>
    private const int Shares = 8;

    private readonly Railway _railway;
    private readonly Demand _demand;
    private readonly List<BusRoute> _routes;
    private readonly List<BusCall> _buses;
    private readonly News _timetable;
    private readonly int _announced;

    /// <param name="period">In which the passengers set out. By default it suits the scenario.</param>
    public Assignment(Railway railway, Scenario scenario, Demand demand, DemandPeriod? period = null)
        : this(railway, scenario, demand, period, [.. Buses.OverBlockades(railway, scenario.Disruptions)])
    {
    }

    internal Assignment(Railway railway, Scenario scenario, Demand demand, DemandPeriod? period, List<BusRoute> routes)
    {
        _routes = routes;
        _railway = railway;
        _demand = demand;
        int now = scenario.Now.Seconds;
        int[] starts =
        [
            .. scenario.Disruptions.Select(one => one.Start.Seconds).Concat(scenario.Delays.Count > 0 ? [now] : [])
                .DefaultIfEmpty(now),
        ];
        int first = Math.Max(starts.Min(), now - Longest);
        int ahead = Math.Max(first, now);
        int end = scenario.Disruptions.Select(one => one.End.Seconds).Append(now).Max() + LeadIn;
        Period = period ?? new(Math.Max(0, first - LeadIn), Math.Clamp(end, ahead + Shortest, ahead + Longest));
        _announced = starts.Where(start => start <= now).DefaultIfEmpty(now).Max();
        _buses = [.. routes.SelectMany(CallsOf)];
        var rows = railway.Timetable.Rows;
        _timetable = new(
            int.MinValue,
            ServiceOf(
                [.. rows.Select(row => row.Arrival)], [.. rows.Select(row => row.Departure)], null, buses: false));
    }

    public DemandPeriod Period { get; }

    /// <summary>The calls of further vehicles, one after another, that run whenever the replacement buses do.</summary>
    public IEnumerable<BusCall> Extras { init => _buses.AddRange(value); }

    public int Cores { get; init; } = Environment.ProcessorCount;

    /// <summary>The impact of a plan that is announced as the latest trouble begins, or now, and is then run.</summary>
    public Impact Of(Day day, CancellationToken stop = default) => Of([(_announced, day)], day, stop);

    /// <param name="announced">Each plan and when it came, in order.</param>
    /// <param name="actual">The day as it was run.</param>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public Impact Of(IReadOnlyList<(int From, Day Day)> announced, Day actual, CancellationToken stop = default)
    {
        var ran = ServiceOf(actual);
        News[] news = [_timetable, .. announced.Select(one =>
            new News(one.From, one.Day == actual ? ran : ServiceOf(one.Day)))];
        var usual = Move(() => new PassengerFlow([_timetable], _timetable.Service) { Disturbed = ran }, stop);
        return new Impact(
            Period, _demand.IsEstimate, _railway.Timetable.Rows.Length, usual,
            Move(() => new PassengerFlow(news, ran), stop));
    }

    /// <summary>Who would ride where if only these legs were cancelled, and all else ran on time.</summary>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public Totals Without(Func<CallIndex, bool> isLost, CancellationToken stop)
    {
        var rows = _railway.Timetable.Rows;
        var calls = _railway.Timetable.AllCalls;
        var service = ServiceOf(
            [.. calls.Select(row => rows[row].IsFirst || isLost(row.Previous) ? Service.NoTime : rows[row].Arrival)],
            [.. calls.Select(row => rows[row].IsLast || isLost(row) ? Service.NoTime : rows[row].Departure)],
            null,
            buses: true);
        return Move(() => new PassengerFlow([_timetable, new(_announced, service)], service), stop);
    }

    /// <summary>For each bus route, the passengers who leave each of its calls under a plan.</summary>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    internal List<double[]> BusLoads(Day day, CancellationToken stop)
    {
        var ran = ServiceOf(day);
        double[] loads = Move(() => new PassengerFlow([_timetable, new(_announced, ran)], ran), stop).Loads();
        List<double[]> byRoute = [];
        int first = _railway.Timetable.Rows.Length;
        foreach (int calls in _routes.Select(route => CallsOf(route).Count()))
        {
            byRoute.Add(loads[first..(first + calls)]);
            first += calls;
        }

        return byRoute;
    }

    private IEnumerable<BusCall> CallsOf(BusRoute route) => route.Calls(Period.Until + RunOut);

    // A diverted train keeps its own rows, so that a call means the same in every service. To its passengers it passes
    // the calls that it goes round.
    private Service ServiceOf(Day day)
    {
        int count = _railway.Timetable.Rows.Length;
        int[] arrival = [.. Enumerable.Repeat(Service.NoTime, count)];
        int[] departure = [.. arrival];
        bool[] passes = new bool[count];
        foreach (var row in CallIndex.Range(0, Math.Min(count, day.Rows.Length))
            .Where(row => !day.Rows[row].IsOptional))
        {
            arrival[row] = day.Arrival[day.RowMaking(row, EventKind.Arrival)];
            departure[row] = day.Departure[day.RowMaking(row, EventKind.Departure)];
            passes[row] = day.Skip[row] || (day.Rows[row].Call.Passes && !day.AddedStops.Contains(row));
            if (day.IsReplaced(row) && day.RowMaking(row, EventKind.Departure) == row)
            {
                arrival[row] = departure[row] = departure[row.Previous];
                passes[row] = true;
            }
        }

        return ServiceOf(arrival, departure, passes, buses: true);
    }

    /// <param name="passes">Null means that trains stop as timetabled.</param>
    private Service ServiceOf(int[] arrival, int[] departure, bool[]? passes, bool buses)
    {
        passes ??= [.. _railway.Timetable.Rows.Select(row => row.Call.Passes)];
        return new(_railway, arrival, departure, passes, _buses, buses, Period with { Until = Period.Until + RunOut });
    }

    private Totals Move(Func<PassengerFlow> gather, CancellationToken stop)
    {
        var parts = new Totals[Shares];
        Parallel.For(
            0, Shares, new ParallelOptions { MaxDegreeOfParallelism = Cores, CancellationToken = stop }, share =>
            {
                var crowd = gather();
                for (int destination = share; destination < _demand.To.Count && !stop.IsCancellationRequested;
                    destination += Shares)
                {
                    foreach (var flows in _demand.To[destination].GroupBy(flow => flow.From))
                        crowd.SetOut(destination, [.. flows], Period);
                }

                parts[share] = crowd.Totals;
            });
        stop.ThrowIfCancellationRequested();
        return parts.Aggregate((sum, part) => sum.Add(part));
    }
}
