using Microsoft.AspNetCore.Mvc;
using RailOps.Charts.Drawing;
using RailOps.Model;
using RailOps.Reporting;

namespace RailOps.ControlRoom.Views;

/// <summary>Which duties a chart has.</summary>
/// <param name="Text">A part of a duty's id, or of its person's name.</param>
/// <param name="Most">How many rows to draw.</param>
internal sealed record DutyFilter(
    [FromQuery(Name = "base")] string? Base,
    [FromQuery(Name = "role")] string? Role,
    [FromQuery(Name = "q")] string? Text,
    [FromQuery(Name = "most")] int? Most)
{
    private const int UsualRows = 40, MostRows = 5_000;

    public int Rows
    {
        get
        {
            ModelException.ThrowIfOutside(Most ?? UsualRows, 1, MostRows, "most");
            return Most ?? UsualRows;
        }
    }

    public static SearchMatch Match(SearchQuery query, Duty duty) =>
        new[] { query.Match(duty.Id), query.Without("duty").Match(duty.Id), query.Match(duty.Person ?? "") }.Min();

    /// <summary>
    /// The missing and late come first, then the changes by their deadlines, and the rest by base and start. Those who
    /// are off duty all through the window are left out, unless they are searched for.
    /// </summary>
    public List<CrewDuty> In(Scene scene, TimeWindow window)
    {
        var board = scene.RequireCrews();
        string? home = string.IsNullOrWhiteSpace(Base) ? null : scene.Operating.Naming.Station(Base, "base");
        var query = string.IsNullOrWhiteSpace(Text) ? null : new SearchQuery(Text);
        var due = board.Changes.ToDictionary(change => change.Duty.Id, change => change.Time);
        return
        [
            .. from worked in board.All
               let duty = worked.Duty
               where (home ?? duty.Base) == duty.Base && HasRole(duty)
               let match = query is null ? SearchMatch.Whole : Match(query, duty)
               where match != SearchMatch.None
               where query is not null
                   || window.Overlaps(duty.Start.Seconds, Math.Max(duty.End.Seconds, worked.LastArrival))
               let isAbsent = worked.IsMissing || worked.LateUntil > scene.Now
               orderby match, isAbsent descending, due.GetValueOrDefault(duty.Id, int.MaxValue),
                   worked.IsChanged descending, duty.Base, duty.Start.Seconds
               select worked,
        ];
    }

    private bool HasRole(Duty duty) =>
        string.IsNullOrWhiteSpace(Role) || string.Equals(Role.Trim(), duty.Role, StringComparison.OrdinalIgnoreCase);
}
