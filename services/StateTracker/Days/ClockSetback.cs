using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Reporting;

namespace RailOps.StateTracker;

/// <summary>The machine's clock was ahead, and has been put right.</summary>
/// <param name="wrong">The last time that it showed before.</param>
internal sealed class ClockSetback(Timestamp wrong, Timestamp now)
{
    /// <summary>A smaller step back is waited out.</summary>
    public const int LeastSeconds = 60;

    public long Seconds => wrong.Seconds - now.Seconds;

    public string Notice => $"The clock has been set back by {Words.Duration(Seconds)}."
        + " What trains were taken to have done since is taken back. Check the disruptions and the pins.";

    /// <summary>
    /// The times of a disruption that began by the wrong clock move with it, and any forecast is made again.
    /// </summary>
    public DisruptionState Correct(DisruptionState state)
    {
        var corrected = new DisruptionState(state) { ExpectedEnd = null, Forecast = null, Overruns = 0 };
        corrected.Cleared = state.Cleared?.Seconds > now.Seconds ? now : state.Cleared;
        foreach (var letGo in corrected.LetGo.Where(letGo => letGo.Given > now))
            letGo.Given = now;
        if (!(state.Declared?.Seconds > now.Seconds))
            return corrected;
        var declared = corrected.Declaration;
        corrected.Declared = Earlier(state.Declared);
        if (declared.Start <= now || declared.Start > wrong)
            return corrected;
        declared.Start = Earlier(declared.Start);
        declared.EstimatedEnd = Earlier(declared.EstimatedEnd);
        declared.CrewArrived = Earlier(declared.CrewArrived);
        return corrected;
    }

    private Timestamp? Earlier(Timestamp? time) =>
        time is null ? null : new Timestamp { Seconds = time.Seconds - Seconds };
}
