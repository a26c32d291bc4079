using RailOps.Scheduling;

namespace RailOps.Tests.Scheduling;

/// <summary>A job shop: each job is a chain of activities on a few machines.</summary>
public sealed class EventGraphTests
{
    private const int Jobs = 6;
    private const int Steps = 5;
    private const int Events = Jobs * (Steps + 1);

    private readonly EventGraph _graph = new(Events, Events, [new(0, 5), new(0, 0), new(20, 10)], horizon: 1_000_000);
    private readonly Random _random = new(3);

    public EventGraphTests()
    {
        _graph.BeginLoad();
        for (int id = 0; id < Events; id++)
        {
            _graph.Declare(id, due: 0, standing: 0, isFixed: false);
            _graph.SetEvent(id, earliest: _random.Next(100), weight: _random.Next(3));
        }

        foreach (int id in Activities)
        {
            var mode = new Mode(_random.Next(3), _random.Next(1, 60), 0, 0, 0);
            _graph.SetActivity(
                id, Activity.Absent with { From = id, To = id + 1, Owner = id / (Steps + 1), Mode = mode });
        }

        Assert.True(_graph.EndLoad());
    }

    private static int[] Activities => [.. Enumerable.Range(0, Events).Where(id => id % (Steps + 1) != Steps)];

    [Fact]
    public void After_any_changes_times_and_cost_are_those_worked_out_from_scratch()
    {
        int refused = 0;
        for (int change = 0; change < 3000; change++)
        {
            int mark = _graph.Mark();
            if (!Change())
            {
                refused++;
                _graph.Undo(mark);
            }

            _graph.Commit();
            int[] times = FromScratch();
            Assert.Equal(times, Times());
            Assert.Equal(times.Select((time, id) => time * _graph.EventAt(id).Weight).Sum(), _graph.Cost);
        }

        Assert.InRange(refused, 1, 1500);
    }

    [Fact]
    public void Undo_restores_times_cost_and_decisions()
    {
        for (int trial = 0; trial < 300; trial++)
        {
            int mark = _graph.Mark();
            var before = (Times: Times(), _graph.Cost, Arcs: LiveArcs());
            for (int change = 0; change < 6 && Change(); change++)
                _graph.Relax();

            _graph.Undo(mark);

            Assert.Equal(before.Times, Times());
            Assert.Equal((before.Cost, before.Arcs), (_graph.Cost, LiveArcs()));
            if (!Change())
                _graph.Undo(mark);
            _graph.Commit();
        }
    }

    [Fact]
    public void Searching_leaves_no_conflict_lowers_the_cost_and_allocates_nothing_once_warm()
    {
        var search = new Search(_graph, new OneModeEach(_graph), new SeededRandom());
        Assert.True(search.Build(Rule.FirstCome, 0, 10_000_000, CancellationToken.None));
        long first = search.Cost;

        Descend();
        long allocated = GC.GetAllocatedBytesForCurrentThread();
        Descend();

        Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
        Assert.True(search.Cost < first);
        Assert.All(Activities, id => Assert.Equal(-1, _graph.Occupancy.FirstConflict(id)));

        void Descend()
        {
            for (int move = 0; move < 3000; move++)
            {
                if (search.Try(search.AnyLocalMove(), search.Cost))
                    search.Commit();
            }
        }
    }

    private bool Change()
    {
        int one = _random.GetItems(Activities, 1)[0];
        int other = _random.GetItems(Activities, 1)[0];
        switch (_random.Next(5))
        {
            case 0:
                _graph.Release(one);
                return true;
            case 1:
                return _graph.SetMode(one, new Mode(_random.Next(3), _random.Next(1, 60), 0, 0, 0));
            case 2:
                return _graph.SetEvent(one, _random.Next(300), _random.Next(3));
            default:
                return one == other || _graph.Order(
                    one, other, new Separation(_random.Next(1, 30), Following: _random.Next(2) == 0));
        }
    }

    private int[] Times() => [.. Enumerable.Range(0, Events).Select(id => _graph.EventAt(id).Time)];

    private string LiveArcs() =>
        string.Join(" ", _graph.Arcs.ToArray().Where(arc => arc.IsDecision).Select(arc => (arc.From, arc.To, arc.Gap)));

    private int[] FromScratch()
    {
        int[] times = [.. Enumerable.Range(0, Events).Select(id => _graph.EventAt(id).Earliest)];
        var edges = _graph.Arcs.ToArray().Where(arc => arc.IsDecision).Select(arc => (arc.From, arc.To, arc.Gap))
            .Concat(Activities.Select(id => (From: id, To: id + 1, Gap: _graph.ActivityAt(id).Mode.Duration)))
            .ToArray();
        for (int pass = 0; pass < Events; pass++)
        {
            foreach (var (from, to, gap) in edges)
                times[to] = Math.Max(times[to], times[from] + gap);
        }

        return times;
    }

    private sealed class OneModeEach(EventGraph graph) : IChoices
    {
        public void ListModes(int activity, ReusableList<Mode> modes)
        {
            modes.Count = 0;
            modes.Add(graph.ActivityAt(activity).Mode);
        }

        public bool Take(int activity, in Mode mode) => graph.SetMode(activity, mode);

        public int OpenFrom(int activity, in Mode mode) => graph.StartOf(graph.ActivityAt(activity));

        public bool Approves() => true;
    }
}
