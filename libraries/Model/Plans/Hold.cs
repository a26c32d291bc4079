namespace RailOps.Model;

/// <summary>An event is not to be planned before a time, for a reason that the rules do not know.</summary>
internal readonly record struct Hold(int Row, EventKind Event, int Until, Constraint Cause = Constraint.Notice);
