using RailOps.Contracts;
using RailOps.ControlRoom.Sources;
using RailOps.Operations;

namespace RailOps.ControlRoom.Views;

/// <summary>A plan that has been published for the works of a date.</summary>
/// <param name="InForce">Its day has begun, so its decisions are among the pins.</param>
/// <param name="Outdated">Works that it takes no account of have since been declared for that date.</param>
internal sealed record PublishedView(
    DateOnly Date, string Text, string By, DateTimeOffset Given, bool InForce, bool Outdated)
{
    public static PublishedView Of(Publication publication, IEnumerable<DisruptionState> open, OperatingDay day)
    {
        var date = ServiceDates.Parse(publication.ServiceDate);
        var others = open.ExceptBy(publication.Works.Select(works => works.Id), state => state.Declaration.Id);
        return new(
            date, publication.Text, publication.Author, publication.Given.ToDateTimeOffset(), publication.InForce,
            !publication.InForce && others.Any(state => LaterDays.Concerns(state, date, day)));
    }
}
