using RailOps.Contracts;
using RailOps.Model;
using RailOps.Operations;

namespace RailOps.ControlRoom.Inputs;

/// <summary>A person who is missing or late.</summary>
/// <param name="Until">When they will be there, such as <c>12:30</c>. Without it they are missing for the day.</param>
internal sealed record AbsenceInput(string Duty, string? Until = null)
{
    /// <exception cref="ModelException">The day has no such duty.</exception>
    public Absence Read(OperatingDay day, TypedTimes times) => new()
    {
        Duty = day.Naming.Duty(Duty),
        Until = Until is null ? null : times.End(Until, "until"),
    };
}

/// <summary>A duty must work a train, or must not. Without stations that is the whole train.</summary>
internal sealed record DutyPinInput(
    string Duty, string Train, string? From = null, string? To = null, bool Forbidden = false)
{
    /// <exception cref="ModelException">It does not fit the day.</exception>
    public CrewPin Read(OperatingDay day) => day.Naming.Resolve(new DutyPin
    {
        Duty = Duty,
        Legs = new() { Train = day.RunOf(day.Naming.Train(Train, "train")), From = From ?? "", To = To ?? "" },
        Forbidden = Forbidden,
    });
}

internal sealed record NewAbsence(AbsenceInput Absence) : Signed;

/// <param name="Duty">That of the person who is no longer missing or late.</param>
internal sealed record Returning(string Duty) : Signed;

internal sealed record NewDutyPin(DutyPinInput Pin) : Signed;

/// <param name="Action">The id of the action that changes a duty.</param>
internal sealed record KeptChange(string Action) : Signed;
