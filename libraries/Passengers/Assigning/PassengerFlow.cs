using System.Runtime.InteropServices;
using RailOps.Model;

namespace RailOps.Passengers;

/// <summary>From a time on, passengers plan by this service.</summary>
internal sealed record News(int From, Service Service);

/// <summary>
/// Moves the passengers for one destination at a time. They choose by what has been announced, ride the trains as these
/// really run, and think again when the news changes or their journey fails. Each thread needs its own.
/// </summary>
internal sealed class PassengerFlow
{
    /// <summary>A smaller group than this is not split any further.</summary>
    private const double Handful = 1e-3;

    private const int Trusting = 4, MostReroutings = 12;

    private readonly IReadOnlyList<News> _news;
    private readonly Service _actual;
    private readonly Router[] _routers;
    private readonly List<PassengerJourney> _choices = [];
    private int _destination;

    /// <param name="news">In order. The first is the timetable.</param>
    public PassengerFlow(IReadOnlyList<News> news, Service actual)
    {
        _news = news;
        _actual = actual;
        Totals = new Totals(actual.Station.Length);
        var routers = news.Select(one => one.Service)
            .Append(actual)
            .Distinct()
            .ToDictionary(service => service, service => new Router(service));
        _routers = [.. news.Select(one => routers[one.Service]), routers[actual]];
    }

    public Totals Totals { get; }

    /// <summary>If given, passengers whose journeys would not go as planned in it are counted as affected.</summary>
    public Service? Disturbed { get; init; }

    /// <summary>
    /// Sends off the flows from one station. Those who come after the timetable's last journey stay at home.
    /// </summary>
    public void SetOut(int destination, ReadOnlySpan<Flow> flows, DemandPeriod period)
    {
        _destination = destination;
        period = period with { Until = LastServed(flows[0].From, period) };
        for (int told = 0; told < _news.Count; told++)
        {
            var part = new DemandPeriod(
                Math.Max(period.From, _news[told].From), Math.Min(period.Until, NextNews(told)));
            if (part.From < part.Until)
                SetOut(flows, part, told);
        }
    }

    private static (double Passengers, double Mean) Coming(ReadOnlySpan<Flow> flows, int from, int until)
    {
        double passengers = 0;
        double moment = 0;
        foreach (var flow in flows)
        {
            var (share, mean) = flow.When.Between(from, until);
            passengers = passengers + (share * flow.Passengers);
            moment = moment + (share * flow.Passengers * mean);
        }

        return (passengers, passengers > 0 ? moment / passengers : from);
    }

    private Router RouterOf(int told) => _routers[told].To(_destination);

    private int NextNews(int told) => told + 1 < _news.Count ? _news[told + 1].From : int.MaxValue;

    private int LastServed(StationIndex station, DemandPeriod period)
    {
        if (RouterOf(0).EarliestArrival(station, period.Until, seat: -1) != Router.Never)
            return period.Until;
        _choices.Clear();
        RouterOf(0).From(station, period, _choices);
        return _choices.Count > 0 ? _choices[^1].Departure : period.From;
    }

    // Between two departures the shares do not change, as all who come then have the same wait to add to every choice.
    private void SetOut(ReadOnlySpan<Flow> flows, DemandPeriod period, int told)
    {
        var origin = flows[0].From;
        _choices.Clear();
        RouterOf(told).From(origin, period, _choices);
        var choices = CollectionsMarshal.AsSpan(_choices);
        Span<double> space = choices.Length <= 200
            ? stackalloc double[3 * choices.Length]
            : new double[3 * choices.Length];
        Span<double> takers = space[..choices.Length];
        Span<double> moments = space.Slice(choices.Length, choices.Length);
        int from = period.From;
        for (int first = 0; first < choices.Length && from < period.Until; first++)
        {
            int until = Math.Min(period.Until, choices[first].Departure);
            var (passengers, mean) = Coming(flows, from, until);
            from = until;
            var shares = space[((2 * choices.Length) + first)..];
            for (int index = 0; index < shares.Length; index++)
                shares[index] = choices[first + index].Rank;
            Logit.Share(shares);
            for (int index = 0; index < shares.Length; index++)
            {
                takers[first + index] += passengers * shares[index];
                moments[first + index] += passengers * shares[index] * mean;
            }
        }

        for (int index = 0; index < choices.Length; index++)
        {
            if (takers[index] <= 0)
                continue;
            ref readonly var journey = ref choices[index];
            bool affected = Disturbed is not null
                && !(Disturbed.End(journey, 0, journey.Departure) < journey.Arrival + PassengerWeights.Noticed);
            Totals.Affected += affected ? takers[index] : 0;
            Follow(journey, Appear(takers[index], moments[index] / takers[index]));
        }

        if (Coming(flows, from, period.Until) is ( > 0 and var late, var when))
            Reroute(Appear(late, when));

        Group Appear(double passengers, double mean)
        {
            // Passengers set out at a whole second, and the rest of that second is made up for here.
            int time = (int)Math.Min(Math.Floor(mean), period.Until - 1);
            Totals.Passengers += passengers;
            Spend(passengers, time - mean, PassengerWeights.Waiting);
            return new Group(passengers, origin, time, told);
        }
    }

    private void Follow(PassengerJourney journey, Group group)
    {
        for (int ride = 0; group.Station != _destination;)
        {
            var (board, alight) = journey.Rides[ride];
            int leaves = _actual.Departure[board];
            int news = NextNews(group.Told);
            bool seated = board == group.Seat;
            bool goes = leaves != Service.NoTime && (seated || (_actual.Stops[board] && leaves >= group.Ready));
            int until = goes ? leaves : Math.Max(group.Time, _routers[group.Told].Service.Departure[board] + 1);
            if (news <= until)
            {
                int before = Regret(journey, ride, group);
                group = (seated && goes ? Sit(group, news) : Wait(group, news)) with { Told = group.Told + 1 };
                if (Regret(journey, ride, group) is var after && after != Router.Never
                    && after <= (long)before + PassengerWeights.Rerouting)
                {
                    continue;
                }
            }
            else if (goes)
            {
                group = Ride(group, board, alight, news);
                if (group.Seat == alight)
                    ride++;
                else
                    journey.Rides[ride] = new Ride(group.Seat, alight);
                if (group.Seat <= alight)
                    continue;
            }
            else
            {
                // Passengers whom the news has let down again and again ask the staff, and are told what will really
                // run.
                group = Wait(group, until) with
                {
                    Seat = -1,
                    Told = group.Reroutings < Trusting ? group.Told : _news.Count,
                };
            }

            if (group.Station != _destination)
                Reroute(group);
            return;
        }
    }

    /// <summary>How much later the journey ends than the quickest, by what the group has been told.</summary>
    private int Regret(in PassengerJourney journey, int ride, in Group group)
    {
        var router = RouterOf(group.Told);
        return router.Service.End(journey, ride, group.Ready, group.Seat) is { } end
            ? Math.Max(0, end - router.EarliestArrival(group.Station, group.Ready, group.Seat))
            : Router.Never;
    }

    // Passengers ride as far as they meant to, or to the first stop after the news, or to where the train ends.
    private Group Ride(Group group, int board, int alight, int news)
    {
        bool plain = _actual.Piece[board] == _actual.Piece[alight] && _actual.Arrival[alight] < news;
        int end = plain ? alight : board + 1;
        while (!_actual.Stops[end]
            || (end < alight && _actual.Departure[end] != Service.NoTime && _actual.Departure[end] < news))
        {
            end++;
        }

        if (board == group.Seat)
        {
            Totals.Alighting[board] -= group.Passengers;
        }
        else
        {
            Totals.Transfers += group.HasRidden ? group.Passengers : 0;
            Totals.Generalised += group.HasRidden ? group.Passengers * PassengerWeights.Transfer : 0;
            Totals.Boarding[board] += group.Passengers;
            group = Wait(group, _actual.Departure[board]);
        }

        Totals.Alighting[end] += group.Passengers;
        Spend(group.Passengers, _actual.Arrival[end] - group.Time, weight: 1);
        int time = _actual.Arrival[end];
        return group with
        {
            Station = _actual.Station[end],
            Time = time,
            Ready = time + PassengerWeights.LeastTransferTime,
            Seat = end,
            HasRidden = true,
        };
    }

    private void Reroute(Group group)
    {
        var router = RouterOf(group.Told);
        List<PassengerJourney> choices = [];
        if (group.Reroutings < MostReroutings)
        {
            router.From(group.Station, new DemandPeriod(group.Ready, group.Ready), choices);
            choices.RemoveAll(journey => journey.Rides[0].Board == group.Seat);
            router.Aboard(group.Seat, choices);
        }

        if (choices.Count == 0)
        {
            // Better news may come.
            if (NextNews(group.Told) is < int.MaxValue and int news && group.Reroutings < MostReroutings)
                Reroute(Wait(group, news) with { Told = group.Told + 1 });
            else
                Strand(group);
            return;
        }

        Totals.Reroutings += group.Passengers;
        Totals.Generalised += group.Passengers * PassengerWeights.Rerouting;
        double[] shares = [.. choices.Select(journey => (double)journey.Cost + (journey.Rides[0].Board == group.Seat
            ? journey.Departure - group.Time
            : (PassengerWeights.Waiting * (journey.Departure - group.Time))
                + (group.HasRidden ? PassengerWeights.Transfer : 0)))];
        Logit.Share(shares);
        int likeliest = Array.IndexOf(shares, shares.Max());
        for (int index = 0; index < shares.Length; index++)
        {
            double share = group.Passengers >= Handful ? shares[index] : index == likeliest ? 1 : 0;
            if (share > 0)
            {
                Follow(
                    choices[index],
                    group with { Passengers = share * group.Passengers, Reroutings = group.Reroutings + 1 });
            }
        }
    }

    // Stranded passengers are charged the longest wait that there could be and the rest of the ride, so that stranding
    // people is never a gain.
    private void Strand(Group group)
    {
        List<PassengerJourney> usual = [];
        RouterOf(0).From(group.Station, new DemandPeriod(group.Time - PassengerWeights.Stranding, group.Time), usual);
        Totals.Stranded += group.Passengers;
        Spend(group.Passengers, Math.Max(PassengerWeights.Stranding, RouterOf(0).Service.Hops[^1].Departure
            - group.Time), PassengerWeights.Waiting);
        Spend(group.Passengers, usual.Select(journey => journey.Arrival - journey.Departure).DefaultIfEmpty()
            .Min(), weight: 1);
    }

    private Group Sit(Group group, int until)
    {
        Spend(group.Passengers, Math.Max(0, until - group.Time), weight: 1);
        return group with { Time = Math.Max(group.Time, until), Ready = Math.Max(group.Ready, until) };
    }

    private Group Wait(Group group, int until)
    {
        if (until <= group.Time)
            return group;
        Spend(group.Passengers, until - group.Time, PassengerWeights.Waiting);
        return group with { Time = until, Ready = Math.Max(group.Ready, until), Seat = -1 };
    }

    private void Spend(double passengers, double seconds, int weight)
    {
        Totals.Travelling += passengers * seconds;
        Totals.Generalised += passengers * seconds * weight;
    }

    /// <summary>Passengers who are at a station together, and know the same.</summary>
    /// <param name="Told">The number of the last news that they have had.</param>
    private readonly record struct Group(double Passengers, StationIndex Station, int Time, int Told)
    {
        /// <summary>The time from which these passengers can board.</summary>
        public int Ready { get; init; } = Time;

        /// <summary>The call at which they have just come in and could stay aboard; -1 for none.</summary>
        public int Seat { get; init; } = -1;

        public bool HasRidden { get; init; }

        public int Reroutings { get; init; }
    }
}
