using System.Runtime.InteropServices;

namespace RailOps.Synthetic;

/// <summary>Shares trips out among duties by simulated annealing, in which two duties swap a run of trips.</summary>
internal sealed class DutyAnnealing
{
    private const double LastTemperature = 200;

    /// <summary>The most seconds that a move has a person wait for their next trip.</summary>
    private const int LongestWait = 75 * 60;

    private readonly List<Trip> _trips;
    private readonly DutyLayout _layout;
    private readonly Random _random;

    // These two are indexed by the number of a trip.
    private readonly Trip[][] _successors;
    private readonly Draft[] _draftOf;

    // A move is put together in these, so that one which is refused allocates nothing.
    private readonly List<Trip> _one = [];
    private readonly List<Trip> _other = [];

    public DutyAnnealing(List<Trip> trips, DutyLayout layout, Random random)
    {
        _trips = trips;
        _layout = layout;
        _random = random;
        var leaving = trips.ToLookup(trip => trip.From);
        _successors = [.. trips.Select(trip => leaving[trip.To].Where(next => IsSuccessor(trip, next)).ToArray())];
        _draftOf = [.. trips.Select(trip => new Draft([trip], Cost: 0))];
    }

    /// <summary>The result has the trips of each duty, in order.</summary>
    public List<Trip[]> Run()
    {
        Anneal(PlanningAim.FewDuties, rounds: 280, firstTemperature: 1800);
        Anneal(PlanningAim.EvenDuties, rounds: 120, firstTemperature: 800);
        return Duties();
    }

    private List<Trip[]> Duties() => [.. _draftOf.Select(draft => draft.Trips).Distinct()];

    private void Anneal(PlanningAim aim, int rounds, double firstTemperature)
    {
        _layout.Aim = aim;
        foreach (var duty in Duties())
            Keep(new Draft(duty, _layout.CostOf(duty)));
        double cooling = Math.Pow(LastTemperature / firstTemperature, 1.0 / rounds);
        for (double temperature = firstTemperature; temperature > LastTemperature; temperature *= cooling)
        {
            foreach (var trip in _trips)
                TryMove(trip, temperature);
        }
    }

    private bool IsSuccessor(Trip trip, Trip next) => trip.Onward == next.Start
        || (next.Leaves - trip.Arrives <= LongestWait && _layout.CanFollow(trip, next));

    // One duty goes on from a trip to another duty's trip, and the other duty takes the work that the first gives up.
    private void TryMove(Trip trip, double temperature)
    {
        var next = DrawSuccessor(trip);
        if (next is not null && _random.Chance(0.1))
            next = DrawSuccessor(next);
        if (next is null || !_layout.CanFollow(trip, next))
            return;
        Draft one = _draftOf[trip.Number], other = _draftOf[next.Number];
        int cut = one.PlaceOf(trip) + 1;
        if (ReferenceEquals(one, other))
        {
            TrySplit(one, cut, temperature);
            return;
        }

        int otherCut = other.PlaceOf(next);
        bool swapsEnds = _random.Chance(0.4);
        int otherEnd = swapsEnds ? other.Trips.Length : _random.Between(otherCut + 1, other.Trips.Length);
        int end = swapsEnds ? one.Trips.Length : cut;
        while (end < one.Trips.Length && !FollowsAtOnce(other.Trips[otherEnd - 1], one.Trips[end]))
            end++;
        if (TryJoin(_other, other.Trips.AsSpan(..otherCut), one.Trips.AsSpan(cut..end), other.Trips.AsSpan(otherEnd..))
            && TryJoin(_one, one.Trips.AsSpan(..cut), other.Trips.AsSpan(otherCut..otherEnd), one.Trips.AsSpan(end..)))
        {
            KeepIfGood(one.Cost + other.Cost, temperature);
        }
    }

    private void TrySplit(Draft draft, int cut, double temperature)
    {
        if (_random.Chance(0.1) && TryJoin(_one, draft.Trips.AsSpan(..cut), [], [])
            && TryJoin(_other, draft.Trips.AsSpan(cut..), [], []))
        {
            KeepIfGood(draft.Cost, temperature);
        }
    }

    private Trip? DrawSuccessor(Trip trip) => _successors[trip.Number] is [_, ..] some ? _random.Pick(some) : null;

    private bool FollowsAtOnce(Trip trip, Trip next) => trip.To == next.From && _layout.CanFollow(trip, next);

    private bool TryJoin(List<Trip> trips, ReadOnlySpan<Trip> first, ReadOnlySpan<Trip> middle, ReadOnlySpan<Trip> last)
    {
        trips.Clear();
        return TryAppend(trips, first) && TryAppend(trips, middle) && TryAppend(trips, last);
    }

    private bool TryAppend(List<Trip> trips, ReadOnlySpan<Trip> more)
    {
        if (trips.Count > 0 && !more.IsEmpty && !_layout.CanFollow(trips[^1], more[0]))
            return false;
        trips.AddRange(more);
        return true;
    }

    private void KeepIfGood(double costBefore, double temperature)
    {
        double cost = _layout.CostOf(CollectionsMarshal.AsSpan(_one));
        double otherCost = _layout.CostOf(CollectionsMarshal.AsSpan(_other));
        if (cost + otherCost - costBefore > -temperature * Math.Log(_random.NextDouble()))
            return;
        Keep(new Draft([.. _one], cost));
        Keep(new Draft([.. _other], otherCost));
    }

    private void Keep(Draft draft)
    {
        foreach (var trip in draft.Trips)
            _draftOf[trip.Number] = draft;
    }

    private sealed record Draft(Trip[] Trips, double Cost)
    {
        public int PlaceOf(Trip trip)
        {
            int place = 0;
            while (Trips[place].Number != trip.Number)
                place++;
            return place;
        }
    }
}
