using RailOps.Model;

namespace RailOps.Importing.Cif;

/// <summary>Where a portion meets the train that it runs with.</summary>
/// <param name="At">The index of the main train's timing point.</param>
internal sealed record Meeting(Working Main, int At);

/// <summary>A schedule on one of its dates.</summary>
internal sealed class Working
{
    public Working(Schedule schedule, DateOnly date)
    {
        Schedule = schedule;
        Date = date;
        Group = [this];
    }

    public Schedule Schedule { get; }

    public DateOnly Date { get; }

    public TimingPoint[] Points => Schedule.Points;

    /// <summary>The train that brings it to its origin.</summary>
    public Meeting? DividesFrom { get; set; }

    /// <summary>The train that takes it on from its destination.</summary>
    public Meeting? Joins { get; set; }

    /// <summary>All that joins and divides connect with it, itself among them.</summary>
    public List<Working> Group { get; set; }

    public DateTime Leaves => WallClock(Points[0].Departure);

    public DateTime Ends => WallClock(Points[^1].Arrival);

    public DateTime WallClock(int seconds) => Date.ToDateTime(TimeOnly.MinValue).AddSeconds(seconds);
}

/// <summary>
/// The trains around one date, as overlays and cancellations leave them and associations connect them.
/// </summary>
internal sealed class Workings
{
    /// <summary>Trains of one group may be dated on either side of the main train.</summary>
    private const int DaysAround = 2;

    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(12);

    private readonly Dictionary<(string Uid, DateOnly Date), Working?> _known = [];
    private readonly CifReader _file;

    /// <param name="unfit">Is told of each association of the date that its schedules contradict.</param>
    public Workings(CifReader file, DateOnly date, Action<Association> unfit)
    {
        _file = file;
        for (int days = -DaysAround; days <= DaysAround; days++)
        {
            foreach (var association in file.Associations.InForce(date.AddDays(days)))
            {
                if (!Apply(association, date.AddDays(days)) && days == 0)
                    unfit(association);
            }
        }
    }

    /// <summary>Each train with the one that its units form next.</summary>
    public List<(Working From, Working To)> NextWorkings { get; } = [];

    /// <summary>The trains whose schedules are dated on that day.</summary>
    public IEnumerable<Working> Dated(DateOnly date) =>
        _file.Schedules.InForce(date).Select(schedule => Find(schedule.Uid, date)).OfType<Working>();

    private static bool Fits(DateTime arrival, DateTime departure) =>
        arrival <= departure && departure - arrival <= LongestWait;

    // An overlay may drop a visit and keep the association, so the suffix only says which visit to try first.
    private static IEnumerable<int> Visits(Working main, Association association) =>
        Enumerable.Range(0, main.Points.Length)
            .Where(at => main.Points[at].Location.Tiploc == association.Tiploc)
            .OrderBy(at => main.Points[at].Passage.Visit != association.MainVisit);

    private static bool LeadsTo(Working from, Working to, Func<Working, Meeting?> step) =>
        from == to || (step(from) is { } meeting && LeadsTo(meeting.Main, to, step));

    private static bool Join(Working main, Working portion, Association association)
    {
        var meeting = Visits(main, association)
            .Where(at => at < main.Points.Length - 1 && Fits(portion.Ends, main.WallClock(main.Points[at].Departure)))
            .Select(at => new Meeting(main, at)).FirstOrDefault();
        if (meeting is null || portion.Joins is not null || portion.Points[^1].Location.Tiploc != association.Tiploc
            || LeadsTo(main, portion, train => train.Joins) || !Unite(main, portion))
        {
            return false;
        }

        portion.Joins = meeting;
        return true;
    }

    private static bool Divide(Working main, Working portion, Association association)
    {
        var meeting = Visits(main, association)
            .Where(at => at > 0 && Fits(main.WallClock(main.Points[at].Arrival), portion.Leaves))
            .Select(at => new Meeting(main, at)).FirstOrDefault();
        if (meeting is null || portion.DividesFrom is not null
            || portion.Points[0].Location.Tiploc != association.Tiploc
            || LeadsTo(main, portion, train => train.DividesFrom) || !Unite(main, portion))
        {
            return false;
        }

        portion.DividesFrom = meeting;
        return true;
    }

    private static bool Unite(Working one, Working other)
    {
        List<Working> group = [.. one.Group.Union(other.Group)];
        if (group.Count > Limits.PortionsPerTrain)
            return false;
        group.ForEach(member => member.Group = group);
        return true;
    }

    private Working? Find(string uid, DateOnly date)
    {
        if (!_known.TryGetValue((uid, date), out var working))
        {
            _known[(uid, date)] = working =
                _file.Schedules.InForce(uid, date) is { IsTrain: true } schedule ? new Working(schedule, date) : null;
        }

        return working;
    }

    // An association stays in the file when one of its trains is cancelled, and then says nothing.
    private bool Apply(Association association, DateOnly date)
    {
        if (association.Kind == AssociationKind.None || Find(association.Main, date) is not { } main
            || Find(association.Other, date.AddDays(association.DaysLater)) is not { } other)
        {
            return true;
        }

        if (association.Kind == AssociationKind.Join)
            return Join(main, other, association);
        if (association.Kind == AssociationKind.Divide)
            return Divide(main, other, association);
        if (main == other || main.Points[^1].Location != other.Points[0].Location || main.Ends > other.Leaves)
            return false;
        NextWorkings.Add((main, other));
        return true;
    }
}
