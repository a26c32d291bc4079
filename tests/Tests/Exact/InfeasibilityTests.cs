using RailOps.Formats;
using RailOps.Rescheduling;
using RailOps.Rescheduling.Exact;
using RailOps.Tests.Solving;
using static RailOps.Tests.Exact.Shuttle;

namespace RailOps.Tests.Exact;

public class InfeasibilityTests
{
    private static readonly Shuttle Line = new(
        Run("elsewhere", "CD", 0), Run("first", "ABC", 0), Run("second", "ABC", 6), Run("later", "DC", 60))
    {
        Stations = [Stop("B", 1)],
    };

    [Fact]
    public void A_train_bound_for_a_platform_that_is_taken_for_good_is_named_with_the_one_that_took_it()
    {
        var day = Line.With(new Scenario(At(11)) { Committed = [new Shunt("B", "first", ShuntDirection.Stable)] });
        var whole = day.SolveWhole();
        Assert.Equal((ExactStatus.Infeasible, true), (whole.Status, whole.Proves));
        Assert.Equal([new TrainIndex(1), new TrainIndex(2)], day.Diagnose().Trains);
    }

    [Fact]
    public void Pins_that_contradict_each_other_name_their_train()
    {
        Decision[] cut = [new Cancellation("second", "A", "B")];
        Assert.Equal(
            [new TrainIndex(2)], Line.With(new Request(Disrupted()).Fixing(cut).Forbidding(cut)).Diagnose().Trains);
    }

    [Fact]
    public void A_possible_case_gets_a_valid_plan_and_nobody_is_blamed()
    {
        var day = Line.With(Disrupted(new Blockade("B", "C", At(0), At(90))));
        var diagnosis = day.Diagnose(new TrainIndex(1), new TrainIndex(2));
        Assert.Equal((ExactStatus.Feasible, 0), (diagnosis.Status, diagnosis.Trains.Count));
        day.Accept(diagnosis.Draft);
    }

    [Fact]
    public void Without_a_budget_nothing_is_claimed()
    {
        var day = Line.With(new Scenario(At(11)) { Committed = [new Shunt("B", "first", ShuntDirection.Stable)] });
        Assert.Equal(ExactStatus.Unknown, Infeasibility.Diagnose(day.Instance, [], Case.Work(0), Case.Token).Status);
    }

    [Fact]
    public void On_a_national_railway_the_proof_grows_from_one_suspect()
    {
        var railway = RailwayFile.Read(Places.Shared("data/nl/railway.json.gz"));
        var one = railway.Trains[2000];
        var other = railway.Trains.Skip(2001).First(train => Meets(railway.Trains[2000], train));
        string station = one.Calls[0].Station;

        // The later train must leave first, and the earlier one may not wait for it.
        var (earlier, later) = one.Calls[0].Departure < other.Calls[0].Departure ? (one, other) : (other, one);
        var others = railway.Trains.Select(train => train.Id).Where(id => id != earlier.Id);
        var request = new Request(new Scenario(new ServiceTime(0))) { Touchable = [.. others] }
            .Fixing(new DepartureOrder(station, later.Id, earlier.Id))
            .Forbidding(
                new[] { one, other }.Select(train => new Cancellation(train.Id, station, train.Calls[1].Station)));
        Assert.Equal(
            [one, other],
            new Case(railway, request).Diagnose(new TrainIndex(2000)).Trains.Select(train => railway.Trains[train]));

        static bool Meets(Train one, Train other) => other.Calls[0].Station == one.Calls[0].Station;
    }
}
