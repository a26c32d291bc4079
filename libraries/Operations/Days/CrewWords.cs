using RailOps.Model;

namespace RailOps.Operations;

/// <summary>What is said of crews on a running railway, as people read it.</summary>
public static class CrewWords
{
    /// <summary>Such as "duty 12 works 109 from Ashwick to Brackwater". It is for controllers alone.</summary>
    public static string Describe(CrewPin pin, Railway railway) =>
        $"duty {pin.Duty} {(pin.Forbidden ? "does not work" : "works")} {Describe(pin.Legs, railway)}";

    /// <summary>What a person is told of legs that nobody works. It names no duty.</summary>
    public static string Explain(CrewGap gap, Railway railway) =>
        $"No {gap.Role} was found for {Describe(gap.Legs, railway)}, and no plan can do without that run.";

    private static string Describe(TrainStretch legs, Railway railway) =>
        $"{railway.NameOfTrain(legs.Train)} from {railway.NameOf(legs.From)} to {railway.NameOf(legs.To)}";
}
