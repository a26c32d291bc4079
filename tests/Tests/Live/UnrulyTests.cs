using Google.Protobuf;
using RailOps.Contracts;
using RailOps.Operations;
using RailOps.Synthetic;
using Kind = RailOps.Contracts.TrainReport.Types.Kind;

namespace RailOps.Tests.Live;

/// <summary>
/// Trains that ignore every plan, disruption and rule, reported by a feed that drops, repeats and delays what it sees.
/// </summary>
public class UnrulyTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, SimulationTests.Cases)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Every_step_still_has_a_plan(int seed)
    {
        var (railway, scenario) = RandomCase.Generate(seed, CaseSize.Medium);
        var reports = Reports(railway, RandomDraws.Seeded(seed))
            .ToLookup(sent => Math.Max(0, sent.Time - scenario.Now.Seconds) / 180);
        await using var rig = await Rig.Bare("Control:WorkLimit=4", "Control:IterationWork=2");
        await rig.Load(railway);
        var day = OperatingDay.Alone(new LoadedTimetable("", railway, new(), TimeZoneInfo.Utc), Rig.Date);
        for (int step = 0; step < 25; step++)
        {
            List<IMessage> news = [.. reports[step].Select(sent => sent.Report)];
            foreach (var (index, disruption) in step == 1 ? scenario.Disruptions.Index() : [])
                news.Add(new Declaration(disruption.ToDeclaration(day)) { Id = $"{index}" });
            var plan = await rig.Step($"{scenario.Now + (180 * (step + 1))}", [.. news]);

            Assert.Empty(rig.Refusals);
            Assert.Equal(step + 1, plan.Summary.Version);
        }
    }

    private static IEnumerable<(int Time, TrainReport Report)> Reports(Railway railway, Random random)
    {
        var timetable = railway.Timetable;
        for (var train = TrainIndex.First; train < railway.Trains.Count; train++)
        {
            int late = random.Between(-120, 600);
            int time = 0;
            for (int id = Events.Departure(timetable.FirstRow(train));
                id <= Events.Arrival(timetable.LastRow(train)); id++)
            {
                var row = timetable.Rows[Events.RowOf(id)];
                var platforms = railway.Stations[row.Station].Platforms;
                time = Math.Max(time, timetable.Rows.Planned(id) + (late += random.Between(-40, 60)));
                var report = Rig.Report(
                    Events.KindOf(id) == EventKind.Arrival ? Kind.Arrived : Kind.Departed,
                    railway.Trains[train].Id,
                    row.Call.Station,
                    $"{new ServiceTime(time)}",
                    platforms.Count > 0 && random.Chance(0.2) ? random.Pick(platforms).Id : "");
                for (int copies = random.OneOf(0, 1, 1, 1, 1, 2); copies > 0; copies--)
                    yield return (time + random.OneOf(0, 0, 0, 400), report);
            }
        }
    }
}
