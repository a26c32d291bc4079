using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Exact.Formulation;

/// <summary>One call and the leg that leaves it, in variables if it is free and in constants if not.</summary>
internal sealed class CallTerms(CallIndex row, DraftCall before, Freedom? freedom)
{
    public CallIndex Row { get; } = row;

    /// <summary>The call in the base draft.</summary>
    public DraftCall Before { get; } = before;

    /// <summary>What may change at the call. It is null outside the area.</summary>
    public Freedom? Freedom { get; } = freedom;

    public bool IsFree => Freedom is not null;

    public Literal Arrives { get; set; } = Literal.Of(before.Arrives);

    public Literal Departs { get; set; } = Literal.Of(before.Departs);

    public Literal Through { get; set; } = Literal.Of(before.Arrives && before.Departs);

    public Literal Skips { get; set; } = Literal.Of(before.Skip);

    /// <summary>An event that does not happen takes its least value.</summary>
    public TimeVariable Arrival { get; set; } = TimeVariable.At(before.Arrival);

    public TimeVariable Departure { get; set; } = TimeVariable.At(before.Departure);

    public List<Option<int>> Tracks { get; set; } = freedom is null && before.Departs
        ? [new(before.Track, Literal.True)]
        : [];

    /// <summary>The platforms that the call may take. The list is empty for a free call at the macro level.</summary>
    public List<Option<int>> Platforms { get; set; } =
        freedom is null && (before.Arrives || before.Departs) ? [new(before.Platform, Literal.True)] : [];

    /// <summary>
    /// Where the unit goes if the train ends here. In a relaxation, no link stands for one to a train outside.
    /// </summary>
    public List<Option<Link>> Ends { get; } =
        freedom is null && before.Arrives && !before.Departs ? [new(before.Link.Stated, Literal.True)] : [];

    /// <summary>Where the unit comes from if the train starts here.</summary>
    public List<Option<Link>> Starts { get; } =
        freedom is null && before.Departs && !before.Arrives ? [new(before.Link.Stated, Literal.True)] : [];

    public DraftCall ValueIn(IList<long> solution, DraftCall planned)
    {
        bool arrives = Arrives.ValueIn(solution);
        bool departs = Departs.ValueIn(solution);
        return new DraftCall(
            arrives ? Arrival.ValueIn(solution) : TimetableRow.NoTime,
            departs ? Departure.ValueIn(solution) : TimetableRow.NoTime,
            Platforms.ValueIn(solution, planned.Platform),
            Tracks.ValueIn(solution, planned.Track),
            Skips.ValueIn(solution),
            arrives && departs ? Link.Through : (arrives ? Ends : Starts).ValueIn(solution, Link.None));
    }
}
