namespace RailOps.Importing.Cif;

/// <summary>All that a location record says, except its times. Schedules share these to save memory.</summary>
/// <param name="Visit">The suffix that tells a train's visits to one location apart.</param>
/// <param name="Line">The code of the running line by which the train leaves, or empty.</param>
/// <param name="IsPublic">Passengers may board or alight.</param>
internal sealed record Passage(
    Location Location, char Visit, string Platform, string Line, bool IsPublic, bool Reverses);

/// <summary>A train at a location. Its times are seconds after the midnight before the train starts.</summary>
internal readonly record struct TimingPoint(Passage Passage, int Arrival, int Departure)
{
    public Location Location => Passage.Location;
}

/// <summary>A BS record with those that follow it: one version of a train.</summary>
internal sealed class Schedule : IPlanned
{
    public const string Passenger = "rail", Metro = "metro", Empty = "empty", Freight = "freight";

    /// <summary>The category of a bus or a ship.</summary>
    public const string OffTheRails = "";

    private static readonly CifField TrainUid = new("train UID", 4, 6);
    private static readonly CifField From = new("first date", 10, 6);
    private static readonly CifField To = new("last date", 16, 6);
    private static readonly CifField Days = new("days run", 22, 7);
    private static readonly CifField BankHoliday = new("bank holiday running", 29, 1);
    private static readonly CifField Status = new("train status", 30, 1);
    private static readonly CifField TrainCategory = new("train category", 31, 2);
    private static readonly CifField Identity = new("train identity", 33, 4);
    private static readonly CifField Power = new("power type", 51, 3);
    private static readonly CifField Load = new("timing load", 54, 4);
    private static readonly CifField Characteristics = new("operating characteristics", 61, 6);

    private readonly string _traction;

    public Schedule(CifRecord record)
    {
        Uid = record.Required(TrainUid);
        Validity = Validity.Read(record, From, To, Days);
        Line = record.Line;
        Headcode = record.Text(Identity);
        Category = CategoryOf(record);
        RunsAsRequired = record[Characteristics].ContainsAny('Q', 'Y');
        HasHolidayMark = !record[BankHoliday].IsEmpty;

        // The timing load of a multiple unit is its class. That of a locomotive is only the weight behind it.
        _traction = record[Power] is "EMU" or "DMU" or "DEM"
            ? $"{record[Power]} {record[Load]}"
            : record.Text(Power);
    }

    public string Uid { get; }

    public Validity Validity { get; }

    public int Line { get; }

    /// <summary>What describers show, such as 2A14. It is empty where it is kept secret, as for freight.</summary>
    public string Headcode { get; }

    public string Category { get; }

    /// <summary>It is only a path, which is used on the days when somebody calls for it.</summary>
    public bool RunsAsRequired { get; }

    public bool HasHolidayMark { get; }

    /// <summary>The operator's code of two letters.</summary>
    public string Operator { get; set; } = "";

    public string Stock => $"{Operator} {_traction}".Trim();

    /// <summary>Empty for a cancellation and for whatever is left out, which still outrank other versions.</summary>
    public TimingPoint[] Points { get; set; } = [];

    public bool IsTrain => Points.Length > 0;

    private static string CategoryOf(CifRecord record) => record[TrainCategory] switch
    {
        _ when record.Letter(Status) is 'B' or '5' or 'S' or '4' => OffTheRails,
        "BR" or "BS" or "SS" => OffTheRails,
        "OL" => Metro,
        "EE" or "EL" or "ES" => Empty,
        ['O' or 'X', _] => Passenger,
        "" when record.Letter(Status) is 'P' or '1' => Passenger,
        _ => Freight,
    };
}
