using RailOps.Scheduling;

namespace RailOps.Rescheduling.Circulation;

/// <summary>What a <see cref="RoughPlan"/> assumes of the conflicts that it does not settle.</summary>
/// <param name="KnockOn">What a delay costs, as a multiple of what the late unit's own trains pay for it.</param>
/// <param name="Crowding">The seconds of delay that follow from each second in which a unit stands where there is no room for it.</param>
internal readonly record struct CutAssumptions(double KnockOn, double Crowding)
{
    public static CutAssumptions Usual => new(KnockOn: 1.5, Crowding: 40);

    /// <summary>Fills stations to the brim. Where that works out, it is cheaper.</summary>
    public static CutAssumptions Bold => new(KnockOn: 1.2, Crowding: 15);

    /// <summary>Hardly a train waits, and no station is overfilled, however many trains that stops.</summary>
    public static CutAssumptions Stopping => new(KnockOn: 20, Crowding: 5_000);

    /// <summary>Trains wait for as long as it takes, and only what a pin demands is cancelled.</summary>
    public static CutAssumptions Patient => new(KnockOn: 1e-6, Crowding: 0);

    /// <summary>For after a jam. On a full line a short delay reaches every later train, which no count shows.</summary>
    public CutAssumptions Warier => new(2 * KnockOn, 2 * Crowding);

    public static CutAssumptions Any(Dice dice) => new(new Spread(1, 2).Draw(dice), new Spread(8, 80).Draw(dice));

    /// <summary>For proposals that the event graph will judge, so that a rash one costs only its trial.</summary>
    public static CutAssumptions Hopeful(Dice dice) => new(new Spread(1, 1.3).Draw(dice), new Spread(3, 20).Draw(dice));
}
