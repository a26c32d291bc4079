using System.ComponentModel;
using RailOps.Model;

namespace RailOps.Rescheduling.Problem;

[EditorBrowsable(EditorBrowsableState.Never)]
public enum LinkKind
{
    /// <summary>The call is not used, or its unit is not yet accounted for.</summary>
    None,

    /// <summary>The train arrives and goes on. A call with both its times is always this.</summary>
    Through,

    /// <summary>
    /// The unit goes to, or comes from, another call at the station. Planned turnarounds are turns too.
    /// </summary>
    Turn,

    Yard,
    Stable,

    /// <summary>A duty's planned end or start, which needs no unit before or after.</summary>
    Terminus,
}

/// <summary>
/// Where a call's unit goes if the call only arrives, or where it comes from if the call only departs.
/// </summary>
/// <param name="Row">
/// The other call of a turn. For a yard, the call that takes or brought the same unit if that is settled. Else none.
/// </param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Link(LinkKind Kind, CallIndex Row)
{
    public static Link None => new(LinkKind.None, CallIndex.None);

    public static Link Through => new(LinkKind.Through, CallIndex.None);

    public static Link Yard => new(LinkKind.Yard, CallIndex.None);

    public static Link Stable => new(LinkKind.Stable, CallIndex.None);

    public static Link Terminus => new(LinkKind.Terminus, CallIndex.None);

    /// <summary>The link as a plan states it: a plan does not say which unit leaves a yard.</summary>
    public Link Stated => Kind == LinkKind.Yard ? Yard : this;

    public static Link Turn(CallIndex row) => new(LinkKind.Turn, row);
}
