using RailOps.Model;
using RailOps.Rescheduling;

namespace RailOps.Cli.Output;

/// <summary>Puts into a few words what made a train late.</summary>
internal sealed class DelayReasons(Railway railway, IReadOnlyList<Binding> bindings)
{
    private ILookup<string, Binding> ByTrain => field ??= bindings.ToLookup(binding => binding.Event.Train);

    /// <summary>Goes back along the train, past the events that only carry a delay on, to the last one that was kept waiting.</summary>
    public string? Of(string train, int call)
    {
        var cause = ByTrain[train]
            .Where(binding => Order(binding.Event) <= 2 * call && binding.Constraint is not (Constraint.Running or Constraint.Dwelling))
            .MaxBy(binding => Order(binding.Event));
        return cause is null || Describe(cause) is not { } words ? null : words + (cause.After is null ? "" : Origin(cause));
    }

    private static int Order(TrainEvent one) => (2 * one.Call) + (one.Kind == EventKind.Departure ? 1 : 0);

    // Trains that are timed to the same second can bind each other in a ring, so the walk is bounded.
    private string Origin(Binding binding)
    {
        for (int steps = 0; steps < bindings.Count && binding.After is { } after && Find(after) is { } earlier; steps++)
            binding = earlier;
        return binding.Constraint switch
        {
            Constraint.Disruption => ", owing to the disruption",
            Constraint.Delay => $", owing to the delay of {binding.Event.Train}",
            _ => "",
        };
    }

    private Binding? Find(TrainEvent point) => ByTrain[point.Train].FirstOrDefault(binding => binding.Event == point);

    private string? Describe(Binding cause)
    {
        string station = railway.FindStation(cause.Event.Station)?.Name ?? cause.Event.Station;
        string other = cause.After?.Train ?? "another train";
        return cause.Constraint switch
        {
            Constraint.Now => $"overdue at {station}",
            Constraint.Delay => $"reported delay at {station}",
            Constraint.Disruption => $"held up by the disruption at {station}",
            Constraint.Turning => $"waits at {station} for the unit of {other}",
            Constraint.Yard => $"waits for the yard at {station}",
            Constraint.Headway => $"follows {other} at {station}",
            Constraint.Opposing => $"waits at {station} for {other} to clear the track",
            Constraint.Platform => $"waits for {other} to clear the platform at {station}",
            Constraint.Held => $"held at {station} until the way ahead is clear",
            _ => null,
        };
    }
}
