using RailOps.Contracts;
using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Sources;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Storage;

namespace RailOps.ControlRoom.Views;

/// <summary>What is so at this moment, which may be newer than the plan in force.</summary>
internal sealed class Statuses(TrackerLink tracker, Scenes scenes, Demo demo, Archive archive, ContingencyPlans stored)
{
    private TrackerState _known = new() { Desk = new() };

    public StepFailed? LastFailure { get; set; }

    public async Task<StatusView> NowAsync(Audience audience)
    {
        var scene = await scenes.LatestAsync();
        var fresh = await tracker.StateAsync(scene?.Summary.Step ?? 0);
        var whole = _known = fresh ?? _known;
        var state = audience.SeesDuties ? whole : whole.WithoutDuties();
        IEnumerable<PlanAction> actions = scene?.SummaryFor(audience).Actions ?? [];
        var pending = state.Shadow ? [] : Approvals.Pending(actions, state.Desk).ConvertAll(decision => decision[0]);
        var disruptions = scene is null ? [] : await DisruptionsAsync(state, scene);
        var unusable = scene is null ? [] : await stored.FaultsOnAsync(scene.Operating.Timetable);
        var alarms = Alarms.Of(fresh, scene, LastFailure, pending, disruptions, audience)
            .Concat(unusable.Select(fault => new Alarm(Severity.Warning, fault)));
        var pins = from standing in state.Desk.Pins
                   let pin = scene?.Operating.Read(standing)
                   where pin is not null
                   select new PinView(
                       standing.Id, pin.Describe(scene!.Railway), standing.Author, standing.Given.ToDateTimeOffset(),
                       standing.Adopted);
        var dutyPins = from standing in scene is null ? [] : state.Desk.DutyPins
                       let text = Words.Describe(scene!.Operating.Read(standing), scene.Railway)
                       select new PinView(standing.Id, text, standing.Author, standing.Given.ToDateTimeOffset(), false);
        return new(
            fresh?.Now?.ToDateTimeOffset(),
            demo.View is { } clock ? clock.Paused ? 0 : clock.Speed : state.ClockFromFeed ? 0 : 1,
            demo.View,
            state.Desk.ApprovalMode,
            [.. alarms.OrderByDescending(alarm => alarm.Severity)],
            disruptions,
            [.. pins, .. dutyPins],
            [
                .. Marks.Standing(state.Desk.Marks, actions)
                    .Select(mark => new MarkView(mark.Action, (MarkState)mark.State, mark.Author)),
            ],
            [.. pending.Select(action => action.Id)],
            [.. state.Feeds.Select(FeedView.Of)],
            [.. state.Causes])
        {
            Shadow = state.Shadow,
            Absences =
            [
                .. state.Desk.Absences.Select(absence => new AbsenceView(
                    absence.Duty, absence.Until?.ToDateTimeOffset(), absence.Author, absence.Given.ToDateTimeOffset())),
            ],
            PlanVersion = scene?.Summary.Version,
            Published = scene is null
                ? []
                : [.. state.Desk.Publications.Select(one => PublishedView.Of(one, state.Disruptions, scene.Operating))],
            LastLogRecord = await archive.Store.LastAsync(Logs.Audit),
        };
    }

    private static DisruptionView? Of(DisruptionState state, Scene scene)
    {
        var declared = state.Declaration;
        var day = scene.Operating;
        var start = declared.Start.ToDateTimeOffset();
        var cleared = state.Cleared?.ToDateTimeOffset();
        var end = (state.ExpectedEnd ?? declared.EstimatedEnd)?.ToDateTimeOffset();
        if (!declared.Fits(day))
        {
            return declared.FailedTrain is not { } failed ? null : new(
                declared.Id, $"Train {failed.Train.Id} of {failed.Train.ServiceDate} failed", [], Closed: false, start,
                end, state.Overruns,
                state.DeclaredBy, cleared, []);
        }

        var place = new DisruptedPlace(declared.ToModel(day)!, day.Railway);
        var inside = scene.Summary.Disruptions
            .Where(planned => planned.Declaration.Id == declared.Id && state.Cleared is null)
            .SelectMany(planned => declared.Blockade is null ? [] : planned.Inside);
        return new(
            declared.Id, place.Name, [.. place.Stations.Select(station => day.Railway.Stations[station].Id)],
            place.Closed,
            start, end, state.Overruns, state.DeclaredBy, cleared, [.. inside.Select(Inside)])
        {
            Forecast = state.Forecast is { Deciles.Count: 9 } forecast
                ? new([.. forecast.Deciles.Select(time => time.ToDateTimeOffset())], forecast.Basis)
                : null,
            Estimated = state.RestsOnEstimate(),
            ChangedBy = state.ChangedBy == "" ? null : state.ChangedBy,
            Cause = declared.Cause,
            AfterToday = PlannedDay.WhyBeyond(declared.Start, scene.Summary.Now, day) is not null,
            LaterDates = state.Cleared is null && declared.FailedTrain is null
                ? PlannedDay.LaterDatesOf(declared.Start, state.ExpectedEnd ?? declared.EstimatedEnd, day)
                : [],
            CrewArrived = declared.CrewArrived?.ToDateTimeOffset(),
        };

        InsideView Inside(TrainInside train)
        {
            var row = day.RowOf(train.Train, train.Call);
            return new(
                scene.ShownIdOf(train.Train),
                train.OnTheLine
                    ? $"from {scene.Day.NameAt(row)} to {scene.Day.NameAt(row.Next)}"
                    : $"at {scene.Day.NameAt(row)}",
                declared.Blockade.Trapped.Contains(train.Train) ? InsideState.Trapped
                : declared.Blockade.HoldInside && !declared.Blockade.RunningOn.Contains(train.Train) ? InsideState.Held
                : InsideState.RunningOn);
        }
    }

    private async Task<DisruptionView[]> DisruptionsAsync(TrackerState state, Scene scene)
    {
        List<DisruptionView> views = [];
        foreach (var disruption in state.Disruptions)
        {
            if (Of(disruption, scene) is { } view)
            {
                views.Add(
                    view with { StoredPlans = await stored.NamesForAsync(disruption.Declaration, scene.Operating) });
            }
        }

        return [.. views];
    }
}
