using RailOps.Contracts.Store;
using RailOps.ControlRoom.Inputs;
using RailOps.ControlRoom.Sources;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Planning;
using RailOps.Rescheduling;
using RailOps.Storage;

namespace RailOps.ControlRoom.Trying;

/// <summary>
/// Hands out copies of the live state, one at a time, so that trying things out takes one core at most from the loop.
/// </summary>
internal sealed class Trials(Archive archive, LaterDays laterDays, ControlSettings control, RoomSettings room)
    : IDisposable
{
    private static readonly TimeSpan LongestQueue = TimeSpan.FromSeconds(20);

    private readonly SemaphoreSlim _turn = new(1);

    // Trials have a session of their own, because the loop's graphs would have to be laid out anew after a trial at
    // other prices.
    private readonly DaySession _session = new();

    /// <param name="laterDate">Given the live state, it names a later day to try in its place, or none.</param>
    /// <exception cref="ProblemException">There is no plan yet, or others have kept it busy for too long.</exception>
    public async Task<Trial> BeginAsync(CancellationToken stop, Func<Situation, DateOnly?>? laterDate = null)
    {
        if (!await _turn.WaitAsync(LongestQueue, stop))
            throw ProblemException.Unavailable("others are trying plans out; ask again in a moment");
        try
        {
            var plan = await archive.LatestPlanAsync() ?? throw ProblemException.Unavailable("there is no plan yet");
            var situation = await archive.SituationAsync(await archive.Store.LastAsync(Logs.Snapshots));
            var brief = control.Brief(situation.Step, plan.Version);
            brief.Method = nameof(Method.Auto);
            brief.HasteGain = 0;
            if (laterDate?.Invoke(situation) is { } date)
            {
                var later = await laterDays.SituationAsync(date, situation);
                var timetabled =
                    new PlanInStore(new StoredPlan(later.Day.Store(new Plan())) { Summary = new() }, later.Day);
                return new Trial(new(), later, timetabled, brief, room.TrialWork, () => _turn.Release(), stop)
                {
                    Live = situation,
                };
            }

            brief.BrokenPins.AddRange(plan.Stored.Summary.BrokenPins);
            brief.Stranded.AddRange(plan.Stored.Summary.Step == situation.Step ? plan.Stored.Summary.Stranded : []);
            return new Trial(_session, situation, plan, brief, room.TrialWork, () => _turn.Release(), stop);
        }
        catch
        {
            _turn.Release();
            throw;
        }
    }

    public void Dispose() => _turn.Dispose();
}
