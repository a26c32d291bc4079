using RailOps.Scheduling;

namespace RailOps.Rescheduling.Circulation;

/// <summary>What a <see cref="RoughPlan"/> assumes of the conflicts that it does not settle.</summary>
/// <param name="KnockOn">What a delay costs, as a multiple of what the late unit's own trains pay for it.</param>
/// <param name="Crowding">
/// The seconds of delay that follow from each second in which a unit stands where there is no room for it.
/// </param>
internal readonly record struct CutAssumptions(double KnockOn, double Crowding)
{
    /// <summary>
    /// The seconds of delay that follow from a turn short of a terminus, beyond those of any other turn.
    /// </summary>
    public double ShortTurn { get; init; }

    /// <summary>
    /// Whether a train that would meet a closure starts out cancelled whole, and not merely where it is closed.
    /// </summary>
    public bool StopsWholeTrains { get; init; }

    /// <summary>
    /// Whether units are sent on empty runs that nothing requires. Weighing those doubles the time of a first choice,
    /// and seldom improves it.
    /// </summary>
    public bool WeighsEmptyRuns { get; init; }

    /// <summary>Whether it diverts only the trains that are already diverted, or must be. That is quicker.</summary>
    public bool AvoidsDiversions { get; init; }

    public static CutAssumptions Usual => new(KnockOn: 1.5, Crowding: 40);

    /// <summary>Fills stations to the brim. Where that works out, it is cheaper.</summary>
    public static CutAssumptions Bold => new(KnockOn: 1.2, Crowding: 15);

    /// <summary>
    /// The trains that the trouble reaches stop running, and their units go out of the way. The rest keep their
    /// timetable.
    /// </summary>
    public static CutAssumptions Stopping =>
        new(KnockOn: 10, Crowding: 1_000) { ShortTurn = 100_000, StopsWholeTrains = true, WeighsEmptyRuns = true };

    /// <summary>Trains wait for as long as it takes, and only what a pin demands is cancelled.</summary>
    public static CutAssumptions Patient => new(KnockOn: 1e-6, Crowding: 0);

    /// <summary>
    /// The assumptions to use after a jam. On a full line a short delay reaches every later train, which no count
    /// shows.
    /// </summary>
    public CutAssumptions Warier() =>
        this with { KnockOn = 2 * KnockOn, Crowding = 2 * Crowding, WeighsEmptyRuns = true };

    public static CutAssumptions Any(SeededRandom random) =>
        new(new Spread(1, 2).Draw(random), new Spread(8, 80).Draw(random)) { WeighsEmptyRuns = true };

    /// <summary>
    /// Assumptions for proposals that the event graph will judge, where a rash one costs only its trial.
    /// </summary>
    public static CutAssumptions Hopeful(SeededRandom random) =>
        new(new Spread(1, 1.3).Draw(random), new Spread(3, 20).Draw(random)) { WeighsEmptyRuns = true };
}
