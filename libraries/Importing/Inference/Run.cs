using RailOps.Importing.Gtfs;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>A call while the railway is being worked out.</summary>
/// <param name="given">Null where the feed does not list the station.</param>
internal sealed class Halt(int station, StopTime? given)
{
    public int Station => station;

    public Stop? Stop { get; } = given?.Stop;

    public int? Sequence { get; } = given?.Sequence;

    public bool Passes { get; set; } = given?.Passes != false;

    public int Arrival { get; set; }

    public int Departure { get; set; }

    public string? Platform { get; set; }

    public int? Track { get; set; }

    /// <summary>If the leg from here is run coupled to another train: that train, and its call here.</summary>
    public (Run Run, Halt Halt)? CoupledTo { get; set; }

    /// <summary>
    /// The calls of all portions that stand here as one train, this one among them. Null if it is alone.
    /// </summary>
    public List<Halt>? Formation { get; set; }

    public Halt Copy() => new(station, given) { Passes = Passes, Arrival = Arrival, Departure = Departure };
}

/// <summary>A train while the railway is being worked out: one run of a trip, with every station on its way.</summary>
internal sealed class Run
{
    /// <param name="start">For a trip that is a template: when this run of it leaves.</param>
    public Run(Trip trip, int? start, Lines lines)
    {
        Trip = trip;
        Id = start is { } time ? $"{trip.Id}/{new ServiceTime(time)}" : trip.Id;
        int shift = (start - trip.Times[0].Departure) ?? 0;
        int timed = 0;
        foreach (var stop in trip.Times)
        {
            var passed = Halts.Count == 0 ? [] : lines.Way(Halts[^1].Station, stop.Stop.Station)![1..^1];
            Halts.AddRange(passed.Select(station => new Halt(station, null)));
            Halts.Add(
                new Halt(stop.Stop.Station, stop)
                {
                    Arrival = stop.Arrival + shift,
                    Departure = stop.Departure + shift,
                });
            if (stop.Arrival == GtfsValues.NoTime)
                continue;
            if (Halts.Count - timed > 2)
                Interpolate(Halts[timed..], lines);
            timed = Halts.Count - 1;
        }
    }

    private Run(Run train, string id)
    {
        Trip = train.Trip;
        Id = id;
        Halts = train.Halts.ConvertAll(halt => halt.Copy());
        IsUnlisted = true;
    }

    public string Id { get; }

    /// <summary>Whether it stands for a further portion of a trip, which the feed does not list by itself.</summary>
    public bool IsUnlisted { get; }

    public Trip Trip { get; }

    public List<Halt> Halts { get; } = [];

    /// <summary>The runs of other trips that are this same train.</summary>
    public List<Run> Duplicates { get; } = [];

    public IEnumerable<Run> Listings => Duplicates.Prepend(this);

    /// <summary>The run's <c>block_id</c>, or the first that a duplicate has. It is empty if there is none.</summary>
    public string Block => Listings.Select(run => run.Trip.Block).FirstOrDefault(block => block != "", "");

    public Run? Next { get; set; }

    public Run? Previous { get; set; }

    public int Leaves => Halts[0].Departure;

    public int Ends => Halts[^1].Arrival;

    /// <summary>Only an operator's own units of one mode can stand in for each other.</summary>
    public (string Agency, string Mode) Fleet => (Trip.Route.Agency, Trip.Route.Mode);

    /// <summary>A further portion that runs all the way with this train.</summary>
    public Run UnlistedPortion(string id)
    {
        var portion = new Run(this, id);
        Portions.Join(portion, 0, this, 0, Halts.Count - 1);
        return portion;
    }

    private static void Interpolate(List<Halt> halts, Lines lines)
    {
        int[] times = Geography.PassingTimes(
            halts[0].Departure, halts[^1].Arrival,
            [.. halts.Zip(halts.Skip(1), (from, to) => lines.Length(from.Station, to.Station))]);
        for (int between = 1; between < halts.Count - 1; between++)
            halts[between].Arrival = halts[between].Departure = times[between - 1];
    }
}
