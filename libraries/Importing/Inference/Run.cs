using RailOps.Importing.Evidence;
using RailOps.Importing.Timetables;
using RailOps.Model;

namespace RailOps.Importing.Inference;

/// <summary>A train while the railway is being worked out: one run of a trip, with every station on its way.</summary>
internal sealed class Run
{
    /// <param name="start">For a trip that is a template: when this run of it leaves.</param>
    public Run(Trip trip, int? start, Groundwork groundwork)
    {
        var lines = groundwork.Lines;
        Trip = trip;
        Name = trip.Name;
        Line = trip.Route.Line;
        Category = trip.Category ?? trip.Route.Mode;
        Stock = trip.Stock is null ? null : new(trip.Stock, Basis.Read, "The timetable gives it.");
        Id = start is { } time ? $"{trip.Id}/{new ServiceTime(time)}" : trip.Id;
        int shift = (start - trip.Times[0].Departure) ?? 0;
        int timed = 0;
        foreach (var stop in trip.Times)
        {
            var passed = Halts.Count == 0 ? [] : lines.Way(Halts[^1].Station, stop.Stop.Station, trip.Shape)[1..^1];
            Halts.AddRange(passed.Select(station => new Halt(station, null)));
            Halts.Add(
                new Halt(stop.Stop.Station, stop)
                {
                    Arrival = stop.Arrival + shift,
                    Departure = stop.Departure + shift,
                });
            if (stop.Arrival == StopTime.NoTime)
                continue;
            if (Halts.Count - timed > 2)
                Interpolate(Halts[timed..], groundwork);
            timed = Halts.Count - 1;
        }

        for (int call = 1; call < Halts.Count; call++)
        {
            Halts[call - 1].GoesTo = Halts[call].Station;
            Halts[call].CameFrom = Halts[call - 1].Station;
        }
    }

    private Run(Run train, string id)
    {
        Trip = train.Trip;
        Id = id;
        Name = "";
        Line = train.Line;
        Category = train.Category;
        Stock = train.Stock;
        Length = train.Length;
        Halts = train.Halts.ConvertAll(halt => halt.Copy());
        IsUnlisted = true;
    }

    public string Id { get; }

    /// <summary>Whether it stands for a further portion of a trip, which the feed does not list by itself.</summary>
    public bool IsUnlisted { get; }

    public Trip Trip { get; }

    /// <summary>Its number. It is empty if it has none.</summary>
    public string Name { get; set; }

    public string Line { get; set; }

    public string Category { get; set; }

    /// <summary>Null if any unit can work it.</summary>
    public Fact<string>? Stock { get; set; }

    /// <summary>Whether its stock tells the type of its unit, and not just the fleet of an operator.</summary>
    public bool HasKnownStock { get; set; }

    public int? Length { get; set; }

    /// <summary>The user has said all that it is coupled to, so nothing more is guessed.</summary>
    public bool HasStatedCouplings { get; set; }

    public List<Halt> Halts { get; } = [];

    /// <summary>The runs of other trips that are this same train.</summary>
    public List<Run> Duplicates { get; } = [];

    public IEnumerable<Run> Listings => Duplicates.Prepend(this);

    /// <summary>The run's <c>block_id</c>, or the first that a duplicate has. It is empty if there is none.</summary>
    public string Block => Listings.Select(run => run.Trip.Block).FirstOrDefault(block => block != "", "");

    /// <summary>
    /// The train that its unit works next, or null for none, and why. It is null until that is settled.
    /// </summary>
    public Fact<Run?>? Link { get; set; }

    public Run? Next => Link?.Value;

    public Run? Previous { get; set; }

    public int Leaves => Halts[0].Departure;

    public int Ends => Halts[^1].Arrival;

    /// <summary>A further portion that runs all the way with this train.</summary>
    public Run UnlistedPortion(string id)
    {
        var portion = new Run(this, id);
        Portions.Join(portion, 0, this, 0, Halts.Count - 1);
        return portion;
    }

    private static void Interpolate(List<Halt> halts, Groundwork groundwork)
    {
        int[] times = Geography.PassingTimes(
            halts[0].Departure, halts[^1].Arrival,
            groundwork.TimeShares(halts.Zip(halts.Skip(1), (from, to) => (from.Station, to.Station))));
        for (int between = 1; between < halts.Count - 1; between++)
        {
            int time = times[between - 1];
            halts[between].Arrival = halts[between].Departure = time;
            halts[between].Interpolated = Math.Min(time - halts[0].Departure, halts[^1].Arrival - time);
        }
    }
}
