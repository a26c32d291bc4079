using RailOps.Contracts;
using RailOps.Operations;
using RailOps.Reporting;

namespace RailOps.ControlRoom.Views;

/// <summary>What a controller must know before trusting the plan, and what is waiting for a person.</summary>
internal static class Alarms
{
    private const int MostNamed = 3;

    /// <param name="state">Null if the tracker does not answer.</param>
    public static IEnumerable<Alarm> Of(
        TrackerState? state, Scene? scene, StepFailed? failure, List<PlanAction> pending, DisruptionView[] disruptions,
        Audience audience)
    {
        if (state is null)
        {
            yield return new(
                Severity.Alarm, "The tracker does not answer. What you see is not live, and nothing can be entered.");
        }

        if (failure is not null && failure.Step > (scene?.Summary.Step ?? 0))
            yield return new(Severity.Alarm, $"The last step gave no plan. {failure.Reason}");
        if (scene is null)
            yield return new(Severity.Warning, "There is no plan yet.");
        foreach (var alarm in state?.Feeds.Select(FeedView.AlarmOf).OfType<Alarm>() ?? [])
            yield return alarm;

        foreach (var notice in state?.Notices ?? [])
            yield return new(Severity.Alarm, notice.Text);
        if (state?.Now is null || scene is null)
            yield break;

        long now = state.Now.Seconds;
        long stale = Math.Max(120, 2 * state.StepSeconds) + 30;
        if (now - scene.Summary.Now.Seconds is var age && age > stale)
            yield return new(Severity.Alarm, $"The plan is stale: it was made {Words.Duration(age / 60 * 60)} ago.");
        if (state.LastHeard is null)
        {
            yield return new(Severity.Warning, "No feed has reported yet. Trains are shown where the plan has them.");
        }
        else if (now - state.LastHeard.Seconds is var silence && silence > stale)
        {
            yield return new(
                Severity.Alarm, $"The feed is stale: nothing has been heard for {Words.Duration(silence / 60 * 60)}.");
        }

        if (pending.FindAll(action => action.Due.Seconds < now) is [var first, .. var rest])
        {
            string more = rest.Count > 0 ? $", and {rest.Count} more" : "";
            yield return new(Severity.Alarm, $"Approval is overdue: {first.Text}{more}.");
        }

        foreach (var disruption in disruptions)
        {
            if (disruption is { Stations: [], Cleared: null })
            {
                yield return new(
                    Severity.Alarm,
                    $"{disruption.Text}, and is in no plan now. Close its platform or track, and clear it.");
            }

            var held = disruption.Inside.Where(train => train.State == InsideState.Held)
                .Select(train => scene.Railway.NameOfTrain(train.Train)).ToList();
            if (held.Count > 0)
            {
                yield return new(
                    Severity.Alarm, $"{disruption.Text}: mark {string.Join(", ", held)} as running on or trapped.");
            }
        }

        foreach (var stuck in scene.Summary.Stranded)
            yield return new(Severity.Alarm, StrandedTrains.Explain(stuck, scene.Operating));
        foreach (var alarm in OfCrews(scene))
            yield return alarm;
        foreach (var broken in scene.Summary.BrokenPins.Concat(scene.SummaryFor(audience).BrokenDutyPins))
            yield return new(Severity.Alarm, $"A pin is not being kept. {broken.Cause}");
        foreach (var shortcomings in scene.Shortcomings)
            yield return Of(shortcomings, scene);
        if (scene.Summary.NoticeWaived)
            yield return new(Severity.Warning, "No plan was found that gives every change its notice.");
    }

    private static IEnumerable<Alarm> OfCrews(Scene scene)
    {
        if (scene.Summary.Crews is { Unchecked: true })
        {
            yield return new(
                Severity.Alarm, "No duties were found for this plan, so it is of the trains alone. Check its crews.");
        }

        if (UncrewedRun.AllOf(scene.Day).ConvertAll(run => run.Describe(scene.Day)) is [_, ..] runs)
        {
            string unnamed = runs.Count > MostNamed ? $"; and {Words.Number(runs.Count - MostNamed)} more" : "";
            yield return new(
                Severity.Alarm,
                $"{string.Join("; ", runs.Take(MostNamed))}{unnamed}. Find somebody, or cancel what cannot run.");
        }
    }

    // One alarm stands for all of a kind, so that a jam cannot push the other alarms out of sight.
    private static Alarm Of(ShortcomingsView shortcomings, Scene scene)
    {
        var worst = shortcomings.Items[0];
        string why = shortcomings.Kind == ShortcomingKind.UnitLeft ? "" : $": {worst.Reason}";
        string told = $"{scene.Railway.NameOfTrain(worst.Train)} at {scene.Railway.NameOf(worst.Station)}"
            + $" {worst.What}{why}";
        string[] others =
            [.. shortcomings.Items.Select(one => one.Train).Except([worst.Train]).Select(scene.Railway.NameOfTrain)];
        string unnamed = others.Length > MostNamed ? $" and {Words.Number(others.Length - MostNamed)} more" : "";
        string also = others is [] ? "" : $" Also {string.Join(", ", others.Take(MostNamed))}{unnamed}.";
        return new(Severity.Alarm, $"{shortcomings.Title}. {told}.{also}");
    }
}
