using RailOps.Contracts;
using RailOps.ControlRoom.Views;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;

namespace RailOps.ControlRoom.Trying;

/// <summary>
/// The pins that hold an adopted plan. The loop would drift back to its own choice, so the plan's main decisions are
/// pinned, and so are the trains that it saves.
/// </summary>
internal sealed class Backbone(ComparedPlan plan, Trial trial)
{
    /// <summary>A train that is this late could be worth cutting short.</summary>
    private const int Tempting = 600;

    private readonly Day _day = plan.Tried.Briefing.Day;
    private readonly OperatingDay _operating = trial.Day;

    public IEnumerable<Pin> Pins => plan.Actions.SelectMany(DecisionsOf).Select(decision => new Pin(decision))
        .Concat(Saved().SelectMany(StillToRun).Select(run => new Pin(run, Forbidden: true)))
        .Distinct().Where(_day.Keeps);

    private IEnumerable<Decision> DecisionsOf(PlanAction action)
    {
        var row = _operating.RowOf(action.Train, action.Call);
        var train = _day.TrainOf(row);
        var path = _day.TrainOf(_day.DepartureRow(row));
        return PlanView.KindOf(action) switch
        {
            // The live day gets a path only from the pin that names its way, so no other pin may name that path.
            ActionKind.Turn when _day.TrainOf(_operating.RowOf(action.Other, 0)) is var next
                && !train.IsNewPath && !next.IsNewPath => [new Turn(action.Station, train.Id, next.Id)],
            ActionKind.Cancellation => _operating.Cancellations(row, _operating.RowOf(action.Train, action.ToCall)),
            ActionKind.Diversion => [Diversion.Of(path)],
            ActionKind.EmptyRun when path.IsNewPath =>
            [
                new EmptyMove(action.Station, path.Calls[^1].Station)
                {
                    Stock = path.Stock,
                    NotBefore = path.Calls[0].Departure!.Value,
                },
            ],
            ActionKind.AddedStop => [new AddedStop(train.Id, action.Station)],
            _ => [],
        };
    }

    private IEnumerable<TrainIndex> Saved()
    {
        var before = Day.Of(_day.Railway, new Scenario(default), trial.InForce.On(_operating));
        var threatened = from place in plan.Tried.Briefing.Places
                         from passage in place.Passages
                         where place.IsDuring(_day.Rows[passage.From].Departure)
                         select passage.From;
        var late = _day.ListedRows().Where(row => _day.LateOut(row) >= Tempting);
        return threatened.Concat(before.ListedRows().Where(before.IsCancelled)).Concat(late)
            .Select(_day.OwnTrain).Distinct().Where(train => !_day.Railway.Trains[train].IsNewPath);
    }

    private IEnumerable<Decision> StillToRun(TrainIndex train)
    {
        var timetable = _day.Railway.Timetable;
        for (var row = timetable.FirstRow(train); row < timetable.LastRow(train); row++)
        {
            var from = row;
            while (_day.Leaves(row) && !_day.Conditions.HasLeft(row))
                row++;
            foreach (var legs in _operating.Cancellations(from, row))
                yield return legs;
        }
    }
}
