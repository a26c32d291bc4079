using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>Tells when a declaration is of a disruption that is known under another id.</summary>
public static class DuplicateDisruptions
{
    /// <summary>
    /// A time that is typed as a length comes out later each time that it is sent. A repeat may be this many seconds
    /// on.
    /// </summary>
    private const int Drift = 120;

    /// <summary>The open disruption that the declaration repeats, or null.</summary>
    public static DisruptionState? Find(
        Declaration declared, IEnumerable<DisruptionState> known, Timestamp now, OperatingDay day) =>
            known.FirstOrDefault(other => other.Cleared is null && StartTogether(declared, other.Declaration, now)
                && other.Declaration.Fits(day)
                && AreAlike(declared.ToModel(day)!, other.Declaration.ToModel(day)!, day.Railway.Network));

    /// <summary>Whether the repeat says anything that the first did not.</summary>
    public static bool AddsTo(Declaration repeat, Declaration first) =>
        (repeat.EstimatedEnd is { } end && Math.Abs(end.Seconds - (first.EstimatedEnd?.Seconds ?? 0)) > Drift)
        || (repeat.Cause != "" && repeat.Cause != first.Cause)
        || (repeat.FailedTrain is { LeavesService: true } && !first.FailedTrain.LeavesService)
        || (repeat.CrewArrived is not null && first.CrewArrived is null)
        || repeat.Factors.Except(first.Factors).Any()
        || (repeat.Blockade is { } line && line.Trapped.Except(first.Blockade.Trapped).Any());

    // A disruption that starts sooner than planned works says that the line is closed meanwhile, so it is no repeat of
    // them.
    private static bool StartTogether(Declaration repeat, Declaration first, Timestamp now) =>
        Math.Max(repeat.Start.Seconds, now.Seconds) - Math.Max(first.Start.Seconds, now.Seconds) is >= 0 and <= Drift;

    // A stretch is the same from either end.
    private static bool AreAlike(Disruption one, Disruption other, Network network) => (one, other) switch
    {
        (Blockade a, Blockade b) =>
            (a.TracksLeft, a.Track) == (b.TracksLeft, b.Track) && a.Sections(network).SetEquals(b.Sections(network)),
        (SpeedRestriction a, SpeedRestriction b) =>
            a.ExtraSeconds == b.ExtraSeconds && a.Sections(network).SetEquals(b.Sections(network)),
        (TrainFailure a, TrainFailure b) => (a.Train, a.Station, a.OnTheLine) == (b.Train, b.Station, b.OnTheLine),
        _ => one == other,
    };
}
