using RailOps.Rescheduling;
using RailOps.Synthetic;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Detail;

public class NijmegenOssTests
{
    [Theory]
    [InlineData(1, "rvs", false)]
    [InlineData(2, "o", false)]
    [InlineData(4, "o", true)]
    public void The_prices_decide_where_the_locals_turn_and_who_has_the_single_track_first(
        int experiment,
        string station,
        bool intercityFirst)
    {
        var railway = NijmegenOss.Railway;
        var scenario = NijmegenOss.Experiment(experiment);

        var plan = new Rescheduler(railway).Solved(railway, Ask(scenario, 500)).Plan!;

        var day = Day.Of(railway, scenario, plan);
        Assert.Equal(
            [station, station, station, station],
            plan.Turns.Where(turn => turn.From[0] == '4').Select(turn => turn.Station));
        Assert.Equal(intercityFirst, Leaves("3619", "maas") < Leaves("4420", "rvs"));

        int Leaves(string train, string at) => day.Departure[railway.Timetable.FindRow(train, at)];
    }
}
