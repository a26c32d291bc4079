using RailOps.Formats;
using RailOps.Model;

namespace RailOps.Importing.Corrections;

/// <summary>The trips that go by a name on any date, and where a person has written it.</summary>
/// <param name="Ids">Of trips, or of single runs of a trip that repeats.</param>
internal sealed record NamedTrips(string Text, IReadOnlyList<string> Ids, Func<string, InputException> Error);

/// <summary>What a person knows of some trains. Null leaves what is read or guessed.</summary>
internal sealed record TrainOverride(NamedTrips Trains)
{
    /// <summary>If this is set, it only holds for the trains that come to that station.</summary>
    public string? Through { get; init; }

    public string? Name { get; init; }

    public string? Line { get; init; }

    public string? Category { get; init; }

    public string? Stock { get; init; }

    public int? Length { get; init; }

    /// <summary>The train that the unit works next.</summary>
    public NamedTrips? Next { get; init; }

    /// <summary>The unit works no other train after this one.</summary>
    public bool EndsUnitsDay { get; init; }

    public IReadOnlyList<CouplingOverride>? Couplings { get; init; }

    public IReadOnlyList<CallOverride> Calls { get; init; } = [];
}

internal sealed record CouplingOverride(NamedTrips With, string From, string To);

/// <summary>What a person knows of a train's calls at a station.</summary>
internal sealed record CallOverride(string Station, Func<string, InputException> Error)
{
    public ServiceTime? Arrival { get; init; }

    public ServiceTime? Departure { get; init; }

    public string? Platform { get; init; }

    public int? Track { get; init; }

    public int? MinRun { get; init; }

    public bool? Passes { get; init; }
}

/// <summary>A path on which a plan may move a unit without passengers, on every day.</summary>
internal sealed record EmptyRunOverride(string Id, string? Stock, int? Length, IReadOnlyList<CallOverride> Calls);

/// <summary>The trains that one unit works on some days of the week.</summary>
internal sealed record UnitDiagram(string Name, IReadOnlySet<DayOfWeek> Days)
{
    public string? Stock { get; set; }

    public int? Length { get; set; }

    public List<NamedTrips> Trains { get; } = [];
}
