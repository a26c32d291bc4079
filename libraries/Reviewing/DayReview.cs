using RailOps.Charts.Drawing;
using RailOps.Contracts;
using RailOps.Model;
using RailOps.Reviewing.Past;
using RailOps.Reviewing.Replayed;
using RailOps.Storage;

namespace RailOps.Reviewing;

/// <summary>A train that some steps had to leave out, at the station where that first was.</summary>
public sealed record LeftOutTrain(string Train, string Station, int Time);

/// <summary>Follows the replay of a day step by step, and gathers what its review has to say.</summary>
/// <param name="archive">That of the RailOps which the day is replayed through.</param>
/// <param name="from">The second at which the reviewed period begins.</param>
public sealed class DayReview(SeenDay day, Scenario scenario, Archive archive, int from)
{
    private readonly Dictionary<string, LeftOutTrain> _leftOut = [];
    private int _nextScore = from;

    public SeenDay Day => day;

    public Scenario Scenario => scenario;

    /// <summary>From the start until the last step that was heard of.</summary>
    public TimeWindow Period { get; private set; } = new(from, from);

    /// <summary>It is worked out once, so ask for it when the replay has ended.</summary>
    public Attribution Attribution => field ??= new(day, scenario, Period);

    /// <inheritdoc cref="Attribution"/>
    public Punctuality Punctuality => field ??= new(day, Period);

    public ForecastScore Forecasts { get; } = new(day);

    public AdviceLog Advice { get; } = new(day);

    public List<StepFailure> Failures { get; } = [];

    public IReadOnlyCollection<LeftOutTrain> LeftOut => _leftOut.Values;

    public async Task HearAsync(PlanUpdate update)
    {
        if (update.Plan?.Summary is not { } summary)
        {
            Failures.Add(update.Failure);
            return;
        }

        var situation = await archive.SituationAsync(summary.Step);
        int now = situation.Day.Seconds(summary.Now);
        Period = Period with { End = now };
        foreach (var stranded in summary.Stranded)
            _leftOut.TryAdd(stranded.Train.Id, new LeftOutTrain(stranded.Train.Id, stranded.Station, now));
        var plan = (await archive.PlanAsync(summary.Version))!;
        Advice.Consider(situation, plan);
        if (now < _nextScore)
            return;
        _nextScore = now + ForecastScore.Interval;
        var planned = Model.Day.Of(situation.Day.Railway, situation.For(plan.Stored), plan.Plan);
        Forecasts.Add(now, situation.Expect(planned));
    }
}
