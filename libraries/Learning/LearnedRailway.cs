using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Learning;

/// <summary>All that days as run have shown of a railway.</summary>
public sealed record LearnedRailway(
    IReadOnlyList<DateOnly> Days, LearnedTimes Times, Accuracy Accuracy, Corrections Corrections)
{
    /// <summary>Only the latest so many days are used, since older ones tell of an older railway.</summary>
    public const int MostDays = 60;

    /// <param name="days">In order of date. All are on one network, as the days of one import are.</param>
    public static LearnedRailway From(IReadOnlyList<ActualDay> days)
    {
        var (times, accuracy) = TimeFitting.Fit(days);
        var evidence = new Evidence(days.Count);
        var stations = new StationPractice(days, evidence);
        var corrections = new Corrections(
            [.. LinePractice.Find(days, evidence)], [.. stations.Platforms()], [.. UnitPractice.Find(days)],
            stations.PlatformGap());
        return new([.. days.Select(day => day.Date)], times, accuracy, corrections);
    }

    /// <exception cref="InputException">None of it is of this railway.</exception>
    public void RequireFit(Railway railway, string file)
    {
        if (Times.Legs.All(leg => railway.FindStation(leg.From) is null || railway.FindStation(leg.To) is null))
            throw new InputException(file, $"it was learned of another railway than {railway.Name}");
    }

    /// <summary>
    /// The railway with the learned running times and platform gap. The other corrections are of guesses, so it is for
    /// an import to make them.
    /// </summary>
    public Railway ApplyTo(Railway railway)
    {
        var timetable = railway.Timetable;
        var trains = from train in TrainIndex.Range(0, railway.Trains.Count)
                     where !railway.Trains[train].IsOptional
                     select railway.Trains[train] with { Calls = [.. timetable.CallsOf(train).Select(CallAt)] };
        return railway.With(trains).WithPlatformGap(Corrections.PlatformGap);

        TrainCall CallAt(CallIndex row) => timetable.Rows[row] is { IsLast: false, Call: { MinRun: null } call }
            ? call with { MinRun = Times.LeastRun(railway, row) }
            : timetable.Rows[row].Call;
    }
}
