using Google.Protobuf.WellKnownTypes;
using RailOps.Contracts;
using RailOps.Operations;
using RailOps.Storage;

namespace RailOps.StateTracker;

/// <summary>The plans that have been published for works, from when they are made until their day is over.</summary>
/// <param name="disruptionOf">Gives a disruption by its id, or null once it has been forgotten.</param>
internal sealed class Publications(DeskState desk, Func<string, DisruptionState?> disruptionOf)
{
    public Refusal? Take(Publication given, Act act, OperatingDay day)
    {
        if (!ServiceDates.TryParse(given.ServiceDate, out var date))
            return Refusals.At("service_date", "give a date such as 2030-06-05");
        if (date <= day.Date)
            return Act.Conflict($"the service day of {date.Text()} has begun; compare again");
        if (desk.Publications.Any(known => known.Key == given.Key))
            return act.ChangedNothing("that plan has already been published");
        var publication = new Publication(given)
        {
            ServiceDate = date.Text(),
            InForce = false,
            Author = act.Author,
            Given = act.Now,
        };
        if (IsStale(publication, act.Now))
            return Act.Conflict("its works are not as they were when it was made; compare again");
        bool replaces = desk.Publications.RemoveWhere(known => DateOf(known) == date) > 0;
        desk.Publications.Insert(desk.Publications.Count(known => DateOf(known) < date), publication);
        return act.Did($"published {(replaces ? "another" : "a")} plan for {date.Text()}: {publication.Text}");
    }

    public Refusal? Withdraw(string date, Act act)
    {
        if (desk.Publications.FirstOrDefault(known => known.ServiceDate == date) is not { } publication)
            return act.ChangedNothing("no plan is published for that date");
        Remove(publication);
        return act.Did($"withdrew the plan for {date}");
    }

    /// <summary>
    /// Removes those whose day is over, and those whose works have changed. Returns a notice for each of the latter.
    /// </summary>
    public List<string> Prune(OperatingDay day, Timestamp now)
    {
        desk.Publications.RemoveWhere(known => DateOf(known) < day.Date);
        var stale = desk.Publications.Where(known => IsStale(known, now)).ToList();
        stale.ForEach(Remove);
        if (IsPublishedPlanGone())
            desk.Adopted = "";
        return stale.ConvertAll(known =>
            $"The plan for {known.ServiceDate} is withdrawn, since its works have been cleared or moved.");
    }

    /// <summary>The one whose day has begun and whose pins have yet to take effect, or null.</summary>
    public Publication? DueOn(OperatingDay day) =>
        desk.Publications.FirstOrDefault(known => !known.InForce && DateOf(known) == day.Date);

    private static DateOnly DateOf(Publication publication) => ServiceDates.Parse(publication.ServiceDate);

    // The day keeps the paths of the plan that was adopted last, which must not be one of another date.
    private bool IsPublishedPlanGone() => desk.Adopted.StartsWith(Archive.PublishedKeys, StringComparison.Ordinal)
        && !desk.Publications.Any(known => known.Key == desk.Adopted);

    private void Remove(Publication publication)
    {
        desk.Publications.Remove(publication);
        desk.Pins.RemoveWhere(pin => pin.Published && publication.InForce);
    }

    // On the day, works that have begun may end early or late. What passengers were told then still holds.
    private bool IsStale(Publication publication, Timestamp now) =>
        publication.Works.Any(works => (!publication.InForce || now.Seconds < works.Start?.Seconds) && !Stands(works));

    private bool Stands(Declaration works) => disruptionOf(works.Id) is { Cleared: null, Declaration: var declared }
        && Equals(declared.Start, works.Start) && Equals(declared.EstimatedEnd, works.EstimatedEnd);
}
