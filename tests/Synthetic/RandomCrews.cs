using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>Gives a scenario generated duties, with rules, absences and pins that are drawn at random.</summary>
internal sealed class RandomCrews(Random random, Railway railway)
{
    /// <summary>A random case with crews. Some have portions, and some a pin of the trains or of a duty.</summary>
    public static (Railway Railway, Scenario Scenario) Case(int seed, CaseSize size)
    {
        var random = RandomDraws.Seeded(~seed);
        var (railway, scenario) = RandomCase.Generate(seed, size);
        railway = random.Chance(0.25) ? RandomLevers.WithPortions(railway, random) : railway;
        var crews = new RandomCrews(random, railway);
        var roster = crews.Roster();
        return (railway, scenario with
        {
            Crews = roster,
            CrewAbsences = crews.Absences(roster, scenario.Now),
            CrewPins = random.Chance(0.25) ? [crews.Pin(roster)] : [],
            Pins = random.Chance(0.25) && new RandomLevers(random, railway, scenario).Pin() is { } pin ? [pin] : [],
        });
    }

    /// <summary>Random railways run for a few hours only, so the limits are drawn short enough to bind there.</summary>
    private Roster Roster()
    {
        var planned = GeneratedDuties.For(railway, random.Next(), withConductors: random.Chance(0.25)).Duties;
        var standBys = Enumerable.Range(0, random.Between(0, 3)).Select(number => StandBy(planned, $"spare{number}"));
        var rules = new CrewRules
        {
            ChangeTime = 60 * random.OneOf(0, 5, 10, 10, 15),
            LongestDuty = 60 * random.OneOf(90, 180, 570, 570),
            MostOvertime = 60 * random.OneOf(0, 20, 60, 60, 180),
            BreakTime = 60 * random.OneOf(10, 20, 30),
            LongestStretch = 60 * random.OneOf(45, 90, 330, 330),
            NeedsRouteKnowledge = random.Chance(0.7),
            NeedsStockKnowledge = random.Chance(0.7),
            MayRide = random.Chance(0.85),
            MayTakeTaxi = random.Chance(0.8),
            TaxiWait = 60 * random.OneOf(0, 10, 10, 20),
            ReliefStations = SomeStations(),
            BreakStations = SomeStations(),
            Costs = random.Chance(0.7) ? new() : new() { ChangedDuty = 300, NewPart = 0, Taxi = 2000, Overtime = 1 },
        };
        return new Roster(railway, [.. planned, .. standBys], rules);
    }

    /// <summary>Some of the people who have work after <c>now</c> are missing or late.</summary>
    private List<CrewAbsence> Absences(Roster roster, ServiceTime now) =>
    [
        .. roster.Duties.Where(duty => duty.End > now).OrderBy(_ => random.Next()).Take(random.OneOf(0, 0, 1, 1, 2))
            .Select(duty => new CrewAbsence(duty.Id, random.Chance(0.5) ? null : now + random.Minutes(5, 60))),
    ];

    /// <summary>A pin that forbids a duty one of its own parts, or gives it another duty's.</summary>
    private CrewPin Pin(Roster roster)
    {
        var owner = random.Pick([.. roster.Duties.Where(duty => duty.Parts.Count > 0)]);
        var part = random.Pick([.. owner.Parts.Where(part => part.Kind == DutyPartKind.Work)]);
        return random.Chance(0.6)
            ? new CrewPin(owner.Id, part.Legs, Forbidden: true)
            : new CrewPin(random.Pick([.. roster.Duties.Where(duty => duty.Role == owner.Role)]).Id, part.Legs);
    }

    private Duty StandBy(IReadOnlyList<Duty> planned, string id)
    {
        var model = random.Pick(planned);
        return new Duty(id, model.Base, model.Start, model.Base, model.Start + random.Minutes(120, 480), [])
        {
            Role = model.Role,
        };
    }

    private List<string>? SomeStations() => random.Chance(0.7)
        ? null
        : [.. railway.Stations.Where(_ => random.Chance(0.5)).Select(station => station.Id)];
}
