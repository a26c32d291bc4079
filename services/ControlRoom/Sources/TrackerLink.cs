using Google.Protobuf;
using RailOps.Contracts;
using RailOps.ControlRoom.Inputs;
using RailOps.Hosting;
using RailOps.Operations;

namespace RailOps.ControlRoom.Sources;

/// <summary>
/// Asks the tracker over the bus. However many pages are open, it is asked for its state a few times a second at most.
/// </summary>
internal sealed class TrackerLink(Messenger messenger)
{
    private const int FreshMilliseconds = 250;

    private static readonly TimeSpan ToRead = TimeSpan.FromSeconds(2), ToWrite = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ToImport = TimeSpan.FromSeconds(60);

    private readonly Lock _lock = new();
    private (Task<TrackerState?> State, long Asked) _last = (Task.FromResult<TrackerState?>(null), long.MinValue / 2);

    /// <summary>Asks the tracker for its state. Returns null if it does not answer.</summary>
    /// <param name="step">A state that was kept from before this step is not good enough.</param>
    public async Task<TrackerState?> StateAsync(long step = 0) =>
        await Shared(anew: false) is var state && state?.Step < step ? await Shared(anew: true) : state;

    /// <exception cref="ProblemException">It does not answer, or has no time yet.</exception>
    public async Task<TrackerState> RequireAsync() =>
        await StateAsync() is { Now: not null } state
            ? state
            : throw ProblemException.Unavailable("the tracker does not answer");

    /// <summary>Its state, for a plan that is to go out to passengers.</summary>
    /// <exception cref="ProblemException">It does not answer, or is in shadow mode.</exception>
    public async Task<TrackerState> RequirePublishingAsync() =>
        await RequireAsync() is { Shadow: false } state
            ? state
            : throw ProblemException.Conflict("in shadow mode no plan is published to passengers");

    /// <exception cref="ProblemException">It has refused an item, or may not have heard.</exception>
    public async Task<Receipt> SendAsync(ReportBatch batch)
    {
        var answer = await Messenger.InsistAsync(ToWrite, left => AskAsync(batch.ToByteArray(), left))
            ?? throw ProblemException.Unavailable(
                "the tracker does not answer, so this may not have been taken; it is safe to repeat it");
        lock (_lock)
        {
            _last = (
                Task.FromResult<TrackerState?>(TrackerState.Parser.ParseFrom(answer.State)), Environment.TickCount64);
        }

        var receipt = answer.Refused is { } refused
            ? throw ProblemException.Conflict(refused)
            : Receipt.Parser.ParseFrom(answer.Receipt);
        if (receipt.Refusals is not [var refusal, ..])
            return receipt;
        string field = refusal.Place.Split("].").ElementAtOrDefault(1) ?? "";
        throw refusal.Conflict
            ? ProblemException.Conflict(refusal.Cause)
            : ProblemException.Invalid(field, refusal.Cause);
    }

    /// <summary>The id under which the timetable of a later date is stored.</summary>
    /// <exception cref="ProblemException">That date has none, or the tracker does not answer.</exception>
    public async Task<string> TimetableOfAsync(DateOnly date)
    {
        var question = new TrackerAsked(null) { TimetableOf = date.Text() };
        var answer = await messenger.AskAsync<TrackerAsked, TrackerAnswered>(
            Queues.Tracker, question, ToImport, CancellationToken.None)
            ?? throw ProblemException.Unavailable("the tracker does not answer");
        return answer.Timetable
            ?? throw ProblemException.Conflict(answer.Refused ?? $"no timetable has trains on {date.Text()}");
    }

    private Task<TrackerState?> Shared(bool anew)
    {
        lock (_lock)
        {
            if (_last.State.IsCompleted && (anew || Environment.TickCount64 - _last.Asked > FreshMilliseconds))
                _last = (ReadAsync(), Environment.TickCount64);
            return _last.State;
        }
    }

    private async Task<TrackerState?> ReadAsync() =>
        await AskAsync(null, ToRead) is { } answer ? TrackerState.Parser.ParseFrom(answer.State) : null;

    private Task<TrackerAnswered?> AskAsync(byte[]? batch, TimeSpan patience) =>
        messenger.AskAsync<TrackerAsked, TrackerAnswered>(
            Queues.Tracker, new TrackerAsked(batch), patience, CancellationToken.None);
}
