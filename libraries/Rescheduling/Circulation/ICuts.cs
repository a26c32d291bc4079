using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Circulation;

/// <summary>The cancellations and links of a plan that somebody else keeps, for the cut planner to follow.</summary>
internal interface ICuts
{
    /// <summary>All rows whose link is not the timetable's, and maybe some whose link is.</summary>
    ReadOnlySpan<CallIndex> RelinkedRows { get; }

    Link LinkOf(CallIndex row);

    bool Runs(CallIndex leg);

    DraftCall CallAt(CallIndex row);
}
