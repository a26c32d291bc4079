using RailOps.Contracts;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>
/// What passengers may be told of a train's plan. Calls count from 0, and a leg has the number of the call it leaves.
/// </summary>
public sealed class AnnouncedTrain
{
    private readonly bool[] _awaited;

    /// <param name="cuts">The first legs of its cancellations and diversions that wait for approval.</param>
    /// <param name="starts">
    /// The legs that it is to run with the unit of a turn or a shunt that waits for approval.
    /// </param>
    /// <param name="strandedAt">
    /// The call from which no plan can move it, if any. It is not cancelled from there, only unplanned.
    /// </param>
    public AnnouncedTrain(
        TrainRun run, PlannedTrain plan, IEnumerable<int> cuts, IEnumerable<int> starts, int? strandedAt)
    {
        Run = run;
        Calls = plan.Calls;
        _awaited = new bool[Calls.Count - 1];

        // What waits is in doubt as far as the next cancellation, which is a decision of its own.
        bool inDoubt = false;
        for (int leg = 0; leg < _awaited.Length; leg++)
        {
            bool beginsCut = !Runs(leg) && (leg == 0 || Runs(leg - 1));
            inDoubt = cuts.Contains(leg) || (Runs(leg) && starts.Contains(leg)) || (inDoubt && !beginsCut);
            _awaited[leg] = inDoubt || (leg >= strandedAt && !Runs(leg));
        }
    }

    public TrainRun Run { get; }

    /// <summary>The calls as the plan has them, whether or not that may be told.</summary>
    public IReadOnlyList<PlannedCall> Calls { get; }

    /// <summary>
    /// The path of its diversion, if it is known to have one. The calls that this replaces are skipped.
    /// </summary>
    public Train? DivertedBy { get; init; }

    /// <summary>Gives the seconds by which the time of a call's event may be off, if that is known.</summary>
    public Func<int, EventKind, int?> Uncertainty { get; init; } = (_, _) => null;

    /// <summary>Whether it is known that the train does not run this leg.</summary>
    public bool IsCancelled(int leg) => !Runs(leg) && !_awaited[leg];

    public bool KnowsArrival(int call) => call > 0 && !_awaited[call - 1];

    public bool KnowsDeparture(int call) => call < _awaited.Length && !_awaited[call];

    /// <summary>The arrival at a call, or null unless it is known that the train comes.</summary>
    public ServiceTime? Arrival(int call) => KnowsArrival(call) ? Calls[call].Arrival : null;

    /// <summary>The departure from a call, or null unless it is known that the train leaves.</summary>
    public ServiceTime? Departure(int call) => KnowsDeparture(call) ? Calls[call].Departure : null;

    /// <summary>The platform of a turn that waits is part of that decision.</summary>
    public bool KnowsPlatform(int call) => call == _awaited.Length ? KnowsArrival(call) : KnowsDeparture(call);

    /// <summary>
    /// How often the train has ended before this call. Passengers can ride only between calls of one piece.
    /// </summary>
    public int PieceOf(int call) =>
        Calls.Take(call).Count(earlier => earlier is { Arrival: not null, Departure: null });

    private bool Runs(int leg) => Calls[leg].Departure is not null;
}
