using RailOps.Formats;
using RailOps.Model;

namespace RailOps.ControlRoom.Inputs;

/// <summary>A pin as a controller types it. The types and their keys are those of a scenario file.</summary>
/// <param name="From">Like <paramref name="To"/>, a train for a turn or a connection, and otherwise a station.</param>
/// <param name="Via">For a diversion, enough of its stations to tell the way.</param>
/// <param name="Start">For an empty run or a line's pattern. It is now, if absent.</param>
internal sealed record PinInput(
    DecisionType Type, bool Forbidden = false, string? Train = null, string? Station = null, string? From = null,
    string? To = null, string? First = null, string? Second = null, string? Platform = null, int? Track = null,
    int? Seconds = null, string? Line = null, ShuntDirection? Direction = null, string[]? Via = null,
    string? Stock = null, LineAction? Action = null, string? Start = null, string? End = null);
