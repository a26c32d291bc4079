using RailOps.Formats;
using RailOps.Tests.Formats;
using RailOps.Tests.Formats.Crews;

namespace RailOps.Tests.Fuzzing;

/// <summary>Whatever duties are read must also be valid on an undisturbed day.</summary>
public sealed class CrewFileTests : IDisposable
{
    private static readonly Railway Railway = TinyCrews.Railway;

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("run_events.txt", "run_events.txt")]
    [InlineData("duties.csv", "duties.csv")]
    [InlineData("run_events.txt", "rules.json")]
    public void The_duties_and_their_rules(string duties, string damaged)
    {
        var crews = new TinyCrews(duties);
        Fuzzer.Run(TinyCrews.TextOf(damaged), 250, bytes => Use(crews.Read(new Document(damaged, bytes)).Roster));
    }

    [Theory]
    [InlineData("calendar_supplement", "service_id,monday,start_date,end_date,TODS_delete\nall,1,20300101,20301231,\n")]
    [InlineData("calendar_dates_supplement", "service_id,date,exception_type\nall,20300603,1\n")]
    [InlineData("stops_supplement", "stop_id,parent_station,TODS_delete\nshed,A,\nB2,,0\n")]
    [InlineData("trips_supplement", "trip_id,TODS_trip_type\npull,pull-out\n")]
    [InlineData("employee_run_dates", "date,service_id,run_id,employee_id\n20300603,all,1,P1\n")]
    public void Another_table_of_TODS(string name, string sound)
    {
        var crews = new TinyCrews("run_events.txt") { HasFeed = true };
        Fuzzer.Run(sound, 30, bytes => Use(crews.Read(new Document($"{name}.txt", bytes)).Roster));
    }

    [Fact]
    public void A_stored_roster() => Fuzzer.Run(
        TinyCrews.TextOf("roster-1.json"), 200, bytes => Use(RosterFile.Read(new Document("roster", bytes), Railway)));

    [Fact]
    public void A_scenario_and_a_plan_that_speak_of_crews()
    {
        var roster = new TinyCrews("duties.csv").Roster;
        var scenario = ScenarioFile.Read(TinyCrews.PathOf("scenario.json"), Railway, roster);
        Fuzzer.Run(TinyCrews.TextOf("scenario.json"), 200, bytes =>
            Checker.Check(Railway, ScenarioFile.Read(_files.Save(bytes), Railway, roster), new()));
        Fuzzer.Run(TinyCrews.TextOf("plan.json"), 200, bytes =>
            Checker.Check(Railway, scenario, PlanFile.Read(_files.Save(bytes), Railway)));
    }

    private static void Use(Roster roster)
    {
        var verdict = Checker.Check(Railway, new(default) { Crews = roster }, new());
        bool hasOpenWork = roster.Roles.Any(role => roster.Staffing[role].OpenLegs.Count > 0);
        Assert.True(verdict.Valid || hasOpenWork, verdict.Violations is [var first, ..] ? first.Message : "");
    }
}
