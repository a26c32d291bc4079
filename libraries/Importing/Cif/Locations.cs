using RailOps.Model;

namespace RailOps.Importing.Cif;

/// <summary>A place at which trains are timed: a station or a part of one, a junction, a signal or a siding.</summary>
internal sealed class Location(string tiploc)
{
    public string Tiploc => tiploc;

    public string Name { get; set; } = "";

    public string Stanox { get; set; } = "";

    public string Crs { get; set; } = "";

    public (double Latitude, double Longitude)? Position { get; set; }

    /// <summary>Passengers board or alight here from some train.</summary>
    public bool IsServed { get; set; }

    /// <summary>The list of stations has it as one, even if no train of this import stops.</summary>
    public bool IsListed { get; set; }

    /// <summary>Some junctions have a CRS code too, which begins with X.</summary>
    public bool IsStation => IsServed || IsListed || Crs is [not 'X', ..];

    public Station ToStation() => new(Tiploc)
    {
        Name = Name == "" ? Tiploc : Name,
        Latitude = Position?.Latitude,
        Longitude = Position?.Longitude,
        Codes = [.. ((string[])[Crs, Stanox]).Except(["", Tiploc])],
    };
}

/// <summary>The locations that a timetable defines or uses, by TIPLOC.</summary>
internal sealed class Locations
{
    private const int Most = 200_000;

    /// <summary>Marks a further TIPLOC of a station in the list of stations.</summary>
    private const char Subsidiary = '9';

    private static readonly CifField Tiploc = new("TIPLOC", 3, 7);
    private static readonly CifField Description = new("description", 19, 26);
    private static readonly CifField Stanox = new("STANOX", 45, 5);
    private static readonly CifField Crs = new("CRS code", 54, 3);
    private static readonly CifField NewTiploc = new("new TIPLOC", 73, 7);

    private static readonly CifField StationName = new("station name", 6, 26);
    private static readonly CifField Interchange = new("interchange status", 36, 1);
    private static readonly CifField StationTiploc = new("TIPLOC", 37, 7);
    private static readonly CifField StationCrs = new("CRS code", 44, 3);
    private static readonly CifField Easting = new("easting", 53, 5);
    private static readonly CifField Northing = new("northing", 59, 5);

    private readonly Dictionary<string, Location> _byTiploc = [];

    /// <summary>The location of a record that names one in its third column, as most do.</summary>
    public Location Of(CifRecord record) => Named(record, Tiploc);

    /// <summary>Takes a TI record, or a TA record, which may give the location another TIPLOC.</summary>
    public void Define(CifRecord record)
    {
        var location = Named(record, record.Kind is "TA" && !record[NewTiploc].IsEmpty ? NewTiploc : Tiploc);
        location.Name = record.Text(Description);
        location.Crs = record.Text(Crs);
        location.Stanox = record.Number(Stanox) > 0 ? record.Text(Stanox) : "";
    }

    /// <summary>Adds what the list of stations (the MSN file) says. The schedules must have been read.</summary>
    public void AddStations(IEnumerable<CifRecord> records)
    {
        foreach (var record in records)
        {
            // The file's header is marked like a station, but has no name.
            if (record.Kind is not "A " || record[StationName].StartsWith("FILE-SPEC") || record[StationName].IsEmpty)
                continue;
            if (!_byTiploc.TryGetValue(record.Required(StationTiploc), out var location))
                continue;

            // A junction near a station is listed with that station's name and position, which are not its own.
            if (record.Letter(Interchange) == Subsidiary && !location.IsServed)
                continue;
            location.IsListed = true;
            location.Name = location.Name == "" ? record.Text(StationName) : location.Name;
            location.Crs = location.Crs == "" ? record.Text(StationCrs) : location.Crs;
            location.Position = NationalGrid.PositionOf(record.Number(Easting), record.Number(Northing));
        }
    }

    private Location Named(CifRecord record, CifField field)
    {
        string tiploc = record.Required(field);
        if (_byTiploc.TryGetValue(tiploc, out var known))
            return known;
        return _byTiploc.Count < Most
            ? _byTiploc[tiploc] = new Location(tiploc)
            : throw record.Error($"there are more than {Most:#,0} locations, the most that are read");
    }
}
