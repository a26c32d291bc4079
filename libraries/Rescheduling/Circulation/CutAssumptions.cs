namespace RailOps.Rescheduling.Circulation;

/// <summary>What a <see cref="RoughPlan"/> assumes of the conflicts that it does not settle.</summary>
/// <param name="KnockOn">What a delay costs, as a multiple of what the late unit's own trains pay for it.</param>
/// <param name="Crowding">The seconds of delay that follow from each second in which a unit stands where there is no room for it.</param>
internal readonly record struct CutAssumptions(double KnockOn, double Crowding)
{
    public static CutAssumptions Usual => new(KnockOn: Knob.Of("KO", 1.5), Crowding: Knob.Of("CR", 40));

    /// <summary>Trains wait for as long as it takes, and only what a pin demands is cancelled.</summary>
    public static CutAssumptions Patient => new(KnockOn: 1e-6, Crowding: 0);
}

internal static class Knob
{
    public static double Of(string name, double usual) =>
        Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : usual;
}
