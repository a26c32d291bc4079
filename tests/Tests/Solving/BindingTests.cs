using RailOps.Rescheduling;
using RailOps.Synthetic;
using static RailOps.Tests.Solving.Solver;

namespace RailOps.Tests.Solving;

public sealed class BindingTests
{
    [Fact]
    public void Every_late_event_has_one_binding_that_the_plan_bears_out()
    {
        HashSet<Constraint> seen = [];
        foreach (var (railway, scenario, label) in PropertyTests.Cases(small: 100, medium: 15))
        {
            // A new path has no times of its own to be late for.
            var request = Ask(scenario with { Policy = scenario.Policy.WithoutNewPaths() }, 10);
            var outcome = new Rescheduler(railway).Solved(railway, request, label);
            var day = Day.Of(railway, scenario, outcome.Plan!);
            int late = CallIndex.Range(0, day.Rows.Length)
                .Sum(row => (day.Arrival[row] > day.Rows[row].Arrival ? 1 : 0)
                    + (day.Departure[row] > day.Rows[row].Departure ? 1 : 0));

            Assert.Equal(late, outcome.Bindings.DistinctBy(binding => binding.Event).Count());
            Assert.All(outcome.Bindings, binding => Assert.True(IsBorneOut(binding, day), $"{label}: {binding}"));
            seen.UnionWith(outcome.Bindings.Select(binding => binding.Constraint));
        }

        Constraint[] live =
            [Constraint.Now, Constraint.Notice, Constraint.Approval, Constraint.Inside, Constraint.Forecast];
        Constraint[] notDrawn =
            [
                Constraint.Pinned, Constraint.Connection, Constraint.Yard, Constraint.Blocking, Constraint.Regulation,
                Constraint.Portion, Constraint.Crew,
            ];
        Assert.Empty(Enum.GetValues<Constraint>().Except([.. seen, .. live, .. notDrawn]));
    }

    [Fact]
    public void The_bindings_lead_from_any_delay_back_to_a_cause_in_the_scenario()
    {
        var outcome = Solved(Ask("late-trains"));
        var bindings = outcome.Bindings.ToDictionary(binding => binding.Event);

        var roots = outcome.Bindings.Select(binding =>
        {
            for (int steps = 0; binding.After is { } after && bindings.TryGetValue(after, out var next); binding = next)
                Assert.True(++steps <= bindings.Count, "the bindings run in a circle");
            return binding.Constraint;
        });

        Assert.Contains(Constraint.Delay, roots.ToList());
    }

    private static bool IsBorneOut(Binding binding, Day day)
    {
        var row = RowOf(binding.Event);
        int time = TimeOf(binding.Event);
        var other = binding.After is { } after ? RowOf(after) : CallIndex.None;
        int gap = other.IsNone ? 0 : time - TimeOf(binding.After!.Value);
        var scenario = day.Scenario;
        var policy = day.Scenario.Policy;
        return binding.Constraint switch
        {
            Constraint.Now => time == scenario.Now.Seconds,
            Constraint.Delay =>
                scenario.Delays.Any(delay =>
                    delay.Train == binding.Event.Train && day.Rows[row].Departure + delay.Seconds == time),
            Constraint.Disruption => scenario.Disruptions.Any(d => d.End.Seconds == time || d.Start.Seconds == time),
            Constraint.Running => other == row.Previous && day.Held(other) == 0,
            Constraint.Dwelling => other == row,
            Constraint.Turning => day.Rows[other].Station == day.Rows[row].Station && gap <= policy.TurnTime,
            Constraint.Headway =>
                day.Rows[other].Station == day.Rows[row].Station
                    && gap <= day.Railway.Sections.Max(s => s.Headway ?? policy.Headway),
            Constraint.Opposing =>
                day.Rows[other.Previous].Section == day.Rows[row].Section && gap <= policy.OpposingGap,
            Constraint.Platform =>
                day.Rows[other].Station == day.Rows[row].Station && day.Platform[other] == day.Platform[row],
            Constraint.Blocking =>
                day.Rows[other].Train != day.Rows[row].Train && !day.Railway.Network.Signalling.IsEmpty,
            Constraint.Yard => day.StationOf(row).Yard is not null,
            Constraint.Held => other.IsNone,
            _ => false,
        };

        CallIndex RowOf(TrainEvent point) =>
            day.Railway.Timetable.FirstRow(day.Railway.Timetable.Find(point.Train, "")) + point.Call;
        int TimeOf(TrainEvent point) =>
            point.Kind == EventKind.Arrival ? day.Arrival[RowOf(point)] : day.Departure[RowOf(point)];
    }
}
