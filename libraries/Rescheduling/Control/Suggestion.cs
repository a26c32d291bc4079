using System.ComponentModel;
using RailOps.Model;
using RailOps.Rescheduling.Problem;

namespace RailOps.Rescheduling.Control;

/// <summary>A plan that was made for a similar request.</summary>
/// <param name="Duties">Those made for it. If the trains are taken, the crews' repair starts from these.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Suggestion(Draft Trains, IReadOnlyList<ChangedDuty>? Duties = null);
