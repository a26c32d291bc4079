using RailOps.Rescheduling;
using RailOps.Rescheduling.Macro;
using RailOps.Rescheduling.Meso;
using RailOps.Rescheduling.Problem;
using RailOps.Scheduling;
using RailOps.Synthetic;

namespace RailOps.Tests.Live;

/// <summary>A railway that has been edited is the one that would be built anew, and graphs follow its edits.</summary>
public sealed class EditedDayTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_graph_that_follows_added_and_rerouted_trains_equals_a_cold_load(int seed)
    {
        var (railway, scenario) = RandomCase.Generate(seed, CaseSize.Small);
        var random = new Random(seed);
        var resident = new Schedule(new Instance(new PreparedRailway(railway), new Request(scenario)));
        for (int edit = 0; edit < 8; edit++)
        {
            resident.ResolveConflicts(resident.Instance.StartingPlan, Rule.Cheapest, Rig.Stop);
            railway = railway.With(Extra(railway, $"extra {random.Next(3)}", random));
            var instance = new Instance(new PreparedRailway(railway), new Request(scenario));
            var draft = Reconciliation.OfTimetable(instance);
            var cold = new Schedule(instance);
            var graph = resident.Graph;
            resident = new Schedule(instance, resident);

            Assert.Same(graph, resident.Graph);
            Assert.Equal(
                new Railway("", railway.Stations, railway.Sections, railway.Trains).Timetable.Rows, instance.Rows);
            Assert.Equal(cold.Lay(draft), resident.Lay(draft));
            if (cold.Loadable)
                Assert.Equal(ResidentSessionTests.Described(cold), ResidentSessionTests.Described(resident));
        }
    }

    [Fact]
    public void A_replaced_stretch_is_checked_and_leaves_the_railway_that_it_came_from_alone()
    {
        var railway = Solving.Solver.Sample;
        var train = railway.Trains[0];
        TrainCall[] calls = [train.Calls[0], train.Calls[1] with { Station = "nowhere" }, .. train.Calls.Skip(2)];

        var error = Assert.Throws<ModelException>(() => railway.With(train with { Calls = calls }));

        Assert.Equal("trains[0].calls[1].station", error.Place);
        Assert.Same(train, railway.Trains[0]);
    }

    [Fact]
    public void A_sections_running_time_is_the_lower_median_of_the_timetabled_legs_in_that_direction()
    {
        int[] seconds = [300, 100, 400, 200];
        var trains = seconds.Select((run, number) => Between("A", "B", $"{number}", run));
        var railway = new Railway("", [new("A"), new("B")], [new("A", "B")], [.. trains])
            .With(Between("A", "B", "added", 10) with { IsExtra = true });
        var a = railway.Network.Find("A", "");
        var b = railway.Network.Find("B", "");

        Assert.Equal(200, railway.Timetable.Ways.RunningTime(a, b));
        Assert.Null(railway.Timetable.Ways.RunningTime(b, a));

        static Train Between(string from, string to, string id, int run) =>
            new(id, [new(from, null, new ServiceTime(0)), new(to, new ServiceTime(run), null)]);
    }

    // The train goes some of the way of another, later. An id that is taken already gives that train another way.
    private static Train Extra(Railway railway, string id, Random random)
    {
        var model = railway.Trains[random.Next(railway.Trains.Count)];
        int later = random.Next(3 * 3600);
        var calls = model.Calls.Take(random.Next(2, model.Calls.Count + 1))
            .Select(call => call with { Arrival = call.Arrival + later, Departure = call.Departure + later });
        return new Train(id, [.. calls]) { IsExtra = true, Stock = model.Stock };
    }
}
