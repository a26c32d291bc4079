using System.ComponentModel;

namespace RailOps.Model;

/// <summary>One unit on one platform, from <paramref name="Start"/> to <paramref name="End"/> in seconds.</summary>
/// <param name="ArrivalRow">The row that it arrives as, or <see cref="NoRow"/>.</param>
/// <param name="DepartureRow">The row that it leaves as, or <see cref="NoRow"/>.</param>
/// <param name="Timetabled">Whether it joins the arrival and departure that the timetable joins.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct UnitStay(int ArrivalRow, int DepartureRow, int Start, int End, bool Timetabled)
{
    public const int NoRow = -1;

    /// <summary>The end of a stabled unit's stay.</summary>
    public const int Forever = 1_000_000_000;

    /// <summary>The row that gives its station and platform.</summary>
    public int Row => ArrivalRow != NoRow ? ArrivalRow : DepartureRow;
}

/// <summary>The unit that arrives as one row leaves as another.</summary>
/// <param name="Planned">Whether it is a turnaround of the timetable.</param>
/// <param name="Committed">Whether the scenario has it as made or under way.</param>
/// <param name="Split">
/// Whether the unit holds a platform only for the moments of arriving and leaving, so they may differ.
/// </param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record UnitLink(int ArrivalRow, int DepartureRow, bool Planned, bool Committed, bool Split);

/// <summary>A shunt of the unit that arrives, or leaves, as <paramref name="Row"/>.</summary>
/// <param name="Time">When the unit enters or leaves the yard; for a stabled unit, when it arrives.</param>
/// <param name="Committed">Whether the scenario has it as made or under way.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ShuntMove(int Row, ShuntDirection Direction, int Time, bool Committed);
