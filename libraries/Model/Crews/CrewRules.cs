namespace RailOps.Model;

/// <summary>What a changed duty must keep to, in seconds, and what changes cost.</summary>
public sealed record CrewRules
{
    /// <summary>The least time from one train to another. Staying with the unit takes none.</summary>
    public int ChangeTime { get; init; } = 600;

    /// <summary>The most time from signing on to the end of the last part.</summary>
    public int LongestDuty { get; init; } = 34_200;

    /// <summary>How long after its planned end a duty may end.</summary>
    public int MostOvertime { get; init; } = 3600;

    public int BreakTime { get; init; } = 1800;

    /// <summary>The most time on either side of the break. A duty that is no longer than this needs none.</summary>
    public int LongestStretch { get; init; } = 19_800;

    public bool NeedsRouteKnowledge { get; init; } = true;

    public bool NeedsStockKnowledge { get; init; } = true;

    /// <summary>Whether people may ride as passengers where their planned duty does not have them aboard.</summary>
    public bool MayRide { get; init; } = true;

    /// <summary>Without this, the only taxis are the planned ones and one that ends a duty.</summary>
    public bool MayTakeTaxi { get; init; } = true;

    /// <summary>The part of a taxi's time that does not depend on how far it goes.</summary>
    public int TaxiWait { get; init; } = 600;

    /// <summary>In kilometres an hour, as the crow flies.</summary>
    public double TaxiSpeed { get; init; } = 55;

    /// <summary>Where crews may hand a train over. Null means wherever the planned duties of that role do.</summary>
    public IReadOnlyList<string>? ReliefStations { get; init; }

    /// <summary>Where a break may be taken. Null means wherever the planned duties have time for one.</summary>
    public IReadOnlyList<string>? BreakStations { get; init; }

    /// <summary>For the duties that it concerns, it replaces what the duties of their base show them to know.</summary>
    public IReadOnlyList<CrewKnowledge> Knowledge { get; init; } = [];

    public CrewCosts Costs { get; init; } = new();
}

/// <summary>What some people know. It concerns the duties that fit all that it gives of base, duty and role.</summary>
public sealed record CrewKnowledge
{
    public string? Base { get; init; }

    public string? Duty { get; init; }

    public string? Role { get; init; }

    /// <summary>Each route lists every station along it. Null says nothing of routes.</summary>
    public IReadOnlyList<IReadOnlyList<string>>? Routes { get; init; }

    /// <summary>Null says nothing of stock.</summary>
    public IReadOnlyList<string>? Stocks { get; init; }

    internal bool Concerns(Duty duty) =>
        (Base ?? duty.Base) == duty.Base && (Duty ?? duty.Id) == duty.Id && (Role ?? duty.Role) == duty.Role;
}

/// <summary>In the units of <see cref="Costs"/>, so that a change to a duty can be weighed against a delay.</summary>
public sealed record CrewCosts
{
    public double ChangedDuty { get; init; } = 1200;

    /// <summary>The price of each leg of a changed duty on which the planned one does not have the person.</summary>
    public double NewLeg { get; init; } = 10;

    /// <summary>
    /// The price of each time that it starts to work or ride a train, where the planned one does not.
    /// </summary>
    public double NewPart { get; init; } = 120;

    /// <summary>The price of a taxi that the planned duty does not have.</summary>
    public double Taxi { get; init; } = 600;

    /// <summary>The price of each second in such a taxi.</summary>
    public double TaxiSecond { get; init; } = 0.25;

    /// <summary>The price of each second by which a duty ends later than planned.</summary>
    public double Overtime { get; init; } = 0.25;
}
