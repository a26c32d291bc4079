using RailOps.Formats;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.ControlRoom.Inputs;

/// <summary>A pin as a controller types it. The types and their keys are those of a scenario file.</summary>
/// <param name="From">Like <paramref name="To"/>, a train for a turn or a connection, and otherwise a station.</param>
internal sealed record PinInput(
    DecisionType Type, bool Forbidden = false, string? Train = null, string? Station = null, string? From = null,
    string? To = null,
    string? First = null, string? Second = null, string? Platform = null, int? Track = null, int? Seconds = null,
    string? Line = null,
    ShuntDirection? Direction = null)
{
    /// <exception cref="ModelException">It does not fit the day.</exception>
    public Pin ToPin(Situation situation)
    {
        StrayKeys.Refuse(this, Type, DecisionJson.PinKeys(Type));
        var day = situation.Day;
        var naming = situation.Day.Naming;
        Decision decision = Type switch
        {
            DecisionType.Cancellation or DecisionType.KeepRunning
                when day.Railway.FindTrain(Own())!.Calls is var calls =>
                new Cancellation(
                    Own(), naming.Station(From ?? Ahead(calls), "from"), naming.Station(To ?? calls[^1].Station, "to")),
            DecisionType.Turn => new Turn(At(), naming.Train(From, "from"), naming.Train(To, "to")),
            DecisionType.Shunt =>
                new Shunt(At(), Own(), Direction ?? throw new ModelException("direction", "it is missing")),
            DecisionType.Platform => new PlatformUse(Own(), At(), naming.Platform(At(), Platform)),
            DecisionType.Track => new TrackUse(Own(), At(), Track ?? 0),
            DecisionType.Order =>
                new DepartureOrder(At(), naming.Train(First, "first"), naming.Train(Second, "second")),
            DecisionType.Connection =>
                new HeldConnection(
                    At(), naming.Train(From, "from"), naming.Train(To, "to"), Seconds ?? HeldConnection.UsualSeconds),
            DecisionType.SkippedStop => new SkippedStop(Own(), At()),
            DecisionType.NoTurn =>
                new Turning(At())
                {
                    Train = Train is null ? null : Own(),
                    Line = Line is null ? null : naming.Line(Line),
                },
            _ => throw new ModelException("type", "this cannot be pinned"),
        };
        var pin = new Pin(decision, Forbidden || DecisionJson.Forbids(Type));
        pin.Validate(day.Railway, "");
        return pin;

        string Own() => naming.Train(Train, "train");

        // Only the rest of a train that is under way can be cancelled.
        string Ahead(IReadOnlyList<TrainCall> calls)
        {
            var past = situation.Past.Skip(day.RowOf(day.RunOf(Own()), 0)).Take(calls.Count - 2);
            bool cancels = Type == DecisionType.Cancellation && !Forbidden;
            return calls[past.TakeWhile(call => cancels && call.Departure != TimetableRow.NoTime).Count()].Station;
        }

        string At() => naming.Station(Station, "station");
    }
}
