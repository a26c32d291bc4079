namespace RailOps.Importing.Evidence;

/// <summary>Where a fact about the railway comes from. A later one outranks an earlier one.</summary>
public enum Basis
{
    Guessed,

    /// <summary>The timetable says it.</summary>
    Read,

    /// <summary>A map of the tracks shows it.</summary>
    Mapped,

    /// <summary>Trains were seen to do it.</summary>
    Learned,

    /// <summary>The user says it.</summary>
    Overridden,
}
