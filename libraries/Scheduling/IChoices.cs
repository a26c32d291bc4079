namespace RailOps.Scheduling;

/// <summary>What only the owner of a graph knows about its activities.</summary>
public interface IChoices
{
    const int Never = int.MaxValue;

    /// <summary>Replaces the contents of <paramref name="modes"/> with the ways to carry out the activity.</summary>
    void ListModes(int activity, ReusableList<Mode> modes);

    /// <summary>
    /// Puts the activity in one of its modes. On a route that may change its neighbours too, or leave it out for them.
    /// </summary>
    bool Take(int activity, in Mode mode);

    /// <summary>
    /// The first time, from the present start of a restricted activity on, at which it may start in that mode; or
    /// <see cref="Never"/>.
    /// </summary>
    int OpenFrom(int activity, in Mode mode);

    /// <summary>Whether a schedule without conflicts also keeps the rules that the graph cannot express.</summary>
    bool Approves();
}
