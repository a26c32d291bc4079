using System.Security.Cryptography;
using Google.Protobuf;
using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Reporting;
using RailOps.Reporting.Figures;

namespace RailOps.ControlRoom.Views;

/// <param name="LateTrains">With an arrival still to come that is three minutes late or more.</param>
/// <param name="StepSeconds">How long the plan took to make.</param>
internal sealed record IndicatorsView(
    double Cost, int CancelledLegs, int Turns, int LateTrains, int LargestDelaySeconds, DateTimeOffset? BackToTimetable,
    double StepSeconds);

/// <param name="What">Goes on from the train's number.</param>
/// <param name="Other">The train that it turns into, or goes ahead of.</param>
/// <param name="To">The station where a cancellation, a diversion or an empty run ends.</param>
/// <param name="With">For a turn or shunt: the cancellations and the empty run that are approved with it.</param>
/// <param name="Refusable">There is a pin that would keep it from being planned.</param>
internal sealed record ActionView(
    string Id, ActionKind Kind, string Train, int Call, string Station, string? Other, string? To,
    DateTimeOffset Deadline, string What,
    string Reason,
    string[] Warnings, bool Provisional, string[] With, bool Refusable)
{
    /// <summary>For an uncoupling: the other portion's cancellation or diversion, if that is why they part.</summary>
    public ActionKind? OwingTo { get; init; }

    /// <summary>
    /// The duty that it changes, or whose change it undoes. Such an action is for controllers only, and has no train.
    /// </summary>
    public string? Duty { get; init; }

    /// <summary>For a changed duty: what its person is to be told, in order.</summary>
    public string[] Instructions { get; init; } = [];

    /// <summary>For a changed duty: its role, and its person if that is known.</summary>
    public string? Who { get; init; }
}

/// <param name="Actions">Their ids, soonest first.</param>
internal sealed record PatternView(string Id, string Text, string[] Actions, IReadOnlyList<string> Exceptions);

internal sealed record CorridorView(string Name, string[] Stations);

/// <param name="Network">The id of the network that it is for.</param>
/// <param name="Zones">By station.</param>
/// <param name="Corridors">
/// Worth a look: one through each disruption, or else the start of the longest line; and one along each diversion.
/// </param>
/// <param name="Shortcomings">What makes the plan poor from now on. It is empty for a good one.</param>
internal sealed record PlanView(
    long Version, DateTimeOffset Now, string Network, string Mode, IndicatorsView Indicators, ActionView[] Actions,
    PatternView[] Patterns,
    MovingTrain[] Trains, int[] Zones, CorridorView[] Corridors, ShortcomingsView[] Shortcomings)
{
    private const int MostStations = 22;

    /// <summary>Changes whenever the day's trains do, and with them perhaps their names.</summary>
    public required string TrainList { get; init; }

    /// <summary>The diversions and empty runs that are under way or still to come.</summary>
    public required WayView[] Ways { get; init; }

    public required LostServiceView LostService { get; init; }

    /// <summary>Null without crews.</summary>
    public CrewsView? Crews { get; init; }

    /// <summary>Null without crews, and for anybody but a controller.</summary>
    public RosterView? Roster { get; init; }

    public static PlanView Of(Scene scene)
    {
        var summary = scene.Summary;
        var day = scene.Day;
        var verdict = scene.Briefing.Verdict;
        var delayed = scene.DelayedTrains;
        var indicators = new IndicatorsView(
            summary.Cost,
            summary.CancelledLegs,
            verdict.Turns,
            delayed.Count(train => train.Late),
            delayed.FirstOrDefault()?.DelaySeconds ?? 0,
            scene.Briefing.Indicators.BackToTimetable is { } back && back > scene.Now ? scene.At(back) : null,
            summary.Figures.Seconds);
        var actions = summary.Actions
            .Where(action => !Reporting.Patterns.IsPartOfTurn(day, KindOf(action), scene.RowOf(action))).ToList();
        var ways = WayView.AllOf(day);
        return new(
            summary.Version, summary.Now.ToDateTimeOffset(), scene.Operating.Timetable.Id,
            summary.Mode.ToString().ToLowerInvariant(),
            indicators,
            [.. ActionsOf(scene, actions)], [.. PatternsOf(scene, actions)], MovingTrain.AllOf(scene.Running),
            [.. scene.Plan.Stored.Zones.Zones],
            [.. CorridorsOf(scene), .. ways.Where(way => way.Kind == WayKind.Diversion).Select(CorridorOf)],
            scene.Shortcomings)
        {
            Ways = ways,
            Crews = CrewsView.Of(verdict),
            LostService = LostServiceView.Of(scene),
            TrainList = Convert.ToHexStringLower(SHA256.HashData(scene.Operating.Key.ToByteArray()), 0, 8),
        };
    }

    public static ActionKind KindOf(PlanAction action) => (ActionKind)(action.Kind - 1);

    /// <summary>The same for a controller.</summary>
    public PlanView WithDutiesOf(Scene scene)
    {
        var duties = scene.Plan.Stored.Summary.Actions.Where(action => action.Duty != "");
        return this with
        {
            Actions = [.. Actions.Concat(duties.Select(action => OfDuty(action, scene))).OrderBy(one => one.Deadline)],
            Roster = RosterView.Of(scene.Day.Scenario.Crews),
        };
    }

    private static ActionView OfDuty(PlanAction action, Scene scene)
    {
        var change = KindOf(action) == ActionKind.Duty ? scene.Crews.ChangeOf(action.Duty) : null;
        string what = change?.What ?? action.Text.Split($" {action.Duty} ", 2)[^1];
        return new(
            action.Id, KindOf(action), "", 0, action.Station, null, null, action.Due.ToDateTimeOffset(), what,
            action.Reason, [.. action.Warnings], action.Provisional, [], DutyPins.For(action, scene).Length > 0)
        {
            Duty = action.Duty,
            Instructions = [.. change?.Instructions ?? []],
            Who = scene.Crews.Find(action.Duty)?.Duty is { } duty
                ? string.Join(", ", new[] { duty.Role, duty.Person }.OfType<string>())
                : null,
        };
    }

    private static IEnumerable<ActionView> ActionsOf(Scene scene, List<PlanAction> actions)
    {
        var decisions = Approvals.Decisions(actions)
            .ToDictionary(decision => decision[0].Id, decision => decision[1..]);
        return from action in actions
               let row = scene.RowOf(action)
               let other = action.Other is null ? null : scene.ShownIdOf(action.Other)
               let to = EndOf(action, scene)
               let what = action.Text.Split($" at {scene.Railway.NameOf(action.Station)} ", 2)[^1]
               select new ActionView(
                   action.Id, KindOf(action), scene.Day.IdAt(row), scene.Day.ShownCallAt(row), action.Station,
                   other, to, action.Due.ToDateTimeOffset(), what, action.Reason,
                   [.. action.Warnings], action.Provisional,
                   [.. decisions.GetValueOrDefault(action.Id, []).Select(cut => cut.Id)],
                   RefusalPins.PinsAgainst(action, scene).Length > 0)
               {
                   OwingTo = KindOf(action) == ActionKind.Uncoupling ? CauseOfParting(action, scene) : null,
               };
    }

    private static ActionKind? CauseOfParting(PlanAction uncoupling, Scene scene)
    {
        var other = scene.Operating.RowOf(uncoupling.Other, uncoupling.OtherCall);
        return scene.Day.IsReplaced(other) ? ActionKind.Diversion
            : scene.Day.IsCancelled(other) ? ActionKind.Cancellation
            : null;
    }

    private static string? EndOf(PlanAction action, Scene scene) => KindOf(action) switch
    {
        ActionKind.Cancellation => scene.Day.StationOf(scene.Operating.RowOf(action.Train, action.ToCall)).Id,
        ActionKind.Diversion or ActionKind.EmptyRun => scene.PathOf(action).Calls[^1].Station,
        _ => null,
    };

    private static IEnumerable<PatternView> PatternsOf(Scene scene, List<PlanAction> actions)
    {
        var all = scene.Briefing.Actions;
        var byCall = actions.ToLookup(action => (KindOf(action), scene.RowOf(action)), action => action.Id);
        IEnumerable<ActionLine> steps =
        [
            .. all.Turns.Steps, .. all.Cancellations.Steps, .. all.Diversions.Steps, .. all.AddedStops.Steps,
            .. all.PlatformChanges.Steps, .. all.TrackChanges.Steps,
        ];
        return from pattern in new Patterns(scene.Day).Of(steps.Where(step => byCall.Contains((step.Kind, step.Row))))
               let ids = pattern.Members.SelectMany(step => byCall[(step.Kind, step.Row)]).ToArray()
               select new PatternView($"pattern/{ids[^1]}", pattern.Text, ids, pattern.Exceptions);
    }

    private static CorridorView CorridorOf(WayView way) => new(way.Text, [.. SceneCharts.Unrepeated(way.Stations)]);

    private static IEnumerable<CorridorView> CorridorsOf(Scene scene)
    {
        var corridors = new Corridors(scene.Day);
        var railway = scene.Railway;
        var longest =
            railway.Trains.Where(train => !train.IsNewPath).Select(train => train.Calls.Select(call => call.Station))
                .OrderByDescending(route => route.Count()).Take(1);
        return scene.Briefing.Places.Count > 0
            ? scene.Briefing.Places.OrderByDescending(place => place.End > scene.Now)
                .Select(place =>
                    new CorridorView(place.Name, [.. corridors.Around(place).Select(s => railway.Stations[s].Id)]))
            : longest.Select(route =>
                new CorridorView("A main line", [.. SceneCharts.Unrepeated(route).Take(MostStations)]));
    }
}
