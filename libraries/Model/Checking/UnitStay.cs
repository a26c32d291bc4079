using System.ComponentModel;

namespace RailOps.Model;

/// <summary>One unit on one platform, from <paramref name="Start"/> to <paramref name="End"/> in seconds.</summary>
/// <param name="ArrivalRow">The row that it arrives as, or none.</param>
/// <param name="DepartureRow">The row that it leaves as, or none.</param>
/// <param name="Timetabled">Whether it joins the arrival and departure that the timetable joins.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct UnitStay(
    CallIndex ArrivalRow, CallIndex DepartureRow, int Start, int End, bool Timetabled)
{
    /// <summary>The end of a stabled unit's stay.</summary>
    public const int Forever = 1_000_000_000;

    /// <summary>The row that gives its station and platform.</summary>
    public CallIndex Row => ArrivalRow.Exists ? ArrivalRow : DepartureRow;
}

/// <summary>The unit that arrives as one row leaves as another.</summary>
/// <param name="Planned">Whether it is a turnaround of the timetable, or joins a train to its own diversion.</param>
/// <param name="Committed">Whether the scenario has it as made or under way.</param>
/// <param name="Split">
/// Whether the unit holds a platform only for the moments of arriving and leaving, so they may differ.
/// </param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record UnitLink(CallIndex ArrivalRow, CallIndex DepartureRow, bool Planned, bool Committed, bool Split);

/// <summary>A shunt of the unit that arrives, or leaves, as <paramref name="Row"/>.</summary>
/// <param name="Time">When the unit enters or leaves the yard; for a stabled unit, when it arrives.</param>
/// <param name="Committed">Whether the scenario has it as made or under way.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ShuntMove(CallIndex Row, ShuntDirection Direction, int Time, bool Committed);
