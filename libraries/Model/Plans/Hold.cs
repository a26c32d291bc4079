using System.ComponentModel;

namespace RailOps.Model;

/// <summary>An event is not to be planned before a time, for a reason that the rules do not know.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Hold(CallIndex Row, EventKind Event, int Until, Constraint Cause = Constraint.Notice);
