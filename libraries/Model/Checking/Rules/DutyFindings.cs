namespace RailOps.Model;

/// <summary>Words the violations of duties.</summary>
internal sealed class DutyFindings(Day day, ViolationList findings)
{
    public string Station(StationIndex station) => day.Railway.Stations[station].Name;

    /// <summary>Such as "train 101 from Ashwick" or "a taxi from Ashwick".</summary>
    public string Journey(in TimedStep step) => $"{Vehicle(step)} from {Station(step.From)}";

    public string Vehicle(in TimedStep step) => step.IsTaxi ? "a taxi" : $"train {findings.Train(step.Leg)}";

    /// <summary>Records "duty X" followed by <paramref name="fault"/>, against the trains of the steps.</summary>
    public void Add(string rule, WorkedDuty duty, string fault, params TimedStep[] steps) => findings.Add(
        rule,
        $"duty {duty.Duty.Id} {fault}",
        [.. steps.Where(step => !step.IsTaxi).Select(step => findings.Train(step.Leg))]);
}
