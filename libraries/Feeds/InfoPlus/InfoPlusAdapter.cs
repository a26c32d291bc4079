using System.Xml;
using System.Xml.Linq;
using RailOps.Formats;
using RailOps.Operations;

namespace RailOps.Feeds.InfoPlus;

/// <summary>
/// The Dutch railways' messages for one departure (DVS), one arrival (DAS) and a whole journey (RIT).
/// </summary>
internal sealed class InfoPlusAdapter : IAdapter
{
    private const string Planned = "Gepland", Actual = "Actueel", Departed = "5";
    private const string Extra = "24", DepartureCancelled = "32", ArrivalCancelled = "39", NotLive = "50";
    private const int MostRemembered = 1_000_000;

    private readonly Dictionary<(string Product, string Number, DateOnly Date, string? Station), string> _stamps = [];

    public long? TimeOf(ReadOnlyMemory<byte> message, TimeZoneInfo zone) =>
        Time(ProductIn(message)?.Attribute("TimeStamp")?.Value);

    public void Read(ReadOnlyMemory<byte> message, FeedBatchBuilder builder)
    {
        var product = ProductIn(message);
        builder.IsAlive = true;
        string stamp = product?.Attribute("TimeStamp")?.Value ?? "";
        var departure = product.Child("DynamischeVertrekStaat");
        var arrival = product.Child("DynamischeAankomstStaat");
        var ride = product.Child("RitInfo");
        if ((departure ?? arrival ?? ride) is not { } state)
        {
            builder.Ignored();
            return;
        }

        string number = state.Value("RitId") ?? state.Value("TreinNummer")
            ?? throw new BadMessageException("it has no train number");
        var date = ServiceDates.TryParse(state.Value("RitDatum") ?? state.Value("TreinDatum") ?? "", out var given)
            ? given
            : throw new BadMessageException("it has no service date");
        long now = Time(stamp) ?? builder.Received;
        var journeys = ride is null
            ? [new Journey(number, departure is null ? [ArrivalOf(state)] : DepartureOf(state, HasSpoken))]
            : PartsOf(ride, number);
        if (_stamps.Count > MostRemembered)
            _stamps.Clear();
        var key = (state.Name.LocalName, number, date, state.Child("RitStation").Value("StationCode"));
        if (string.CompareOrdinal(stamp, _stamps.GetValueOrDefault(key)) < 0)
        {
            builder.Ignored();
            return;
        }

        _stamps[key] = stamp;
        foreach (var journey in journeys)
        {
            builder.Take(
                journey with { Date = date, DateIsDoubtful = true, IdIsNumber = true, Mode = Modes.Rail }, now);
        }

        bool HasSpoken(string? station) =>
            _stamps.ContainsKey(("DynamischeVertrekStaat", number, date, station))
                || _stamps.ContainsKey(("RitInfo", number, date, null));
    }

    private static XElement? ProductIn(ReadOnlyMemory<byte> message) =>
        Payload
            .Elements(
                message, null, "ReisInformatieProductDVS", "ReisInformatieProductDAS", "ReisInformatieProductRitInfo")
            .FirstOrDefault();

    private static long? Time(string? text) => Payload.IsoTime(text?.Trim(), TimeZoneInfo.Utc);

    private static IEnumerable<XElement> With(XElement? parent, string name, string status) =>
        parent.Children(name).Where(child => child.Attribute("InfoStatus")?.Value == status);

    private static bool Has(XElement? owner, string change) =>
        owner.Children("Wijziging").Concat(owner.Children("WijzigingHerkomst"))
            .Any(one => one.Value("WijzigingType") == change);

    // Where the platform is chosen at the last moment, the message lists both.
    private static string? PlatformOf(XElement? owner, string name) =>
        With(owner, name, Actual).ToList() is [var only] ? only.Value("SpoorNummer") + only.Value("SpoorFase") : null;

    private static ReportedEvent MomentOf(XElement? owner, string side, bool cancelled)
    {
        long? aimed = Time(With(owner, $"{side}Tijd", Planned).FirstOrDefault()?.Value);
        long? time =
            aimed + Seconds(owner.Value($"Exacte{side}Vertraging"))
                ?? Time(With(owner, $"{side}Tijd", Actual).FirstOrDefault()?.Value);
        return new(Has(owner, NotLive) ? null : time, Aimed: aimed, Cancelled: cancelled);
    }

    private static long? Seconds(string? duration)
    {
        try
        {
            return duration is null ? null : (long)XmlConvert.ToTimeSpan(duration).TotalSeconds;
        }
        catch (Exception error) when (error is FormatException or OverflowException)
        {
            throw new BadMessageException($"{Names.Quote(duration!)} is not a duration such as PT1M30S");
        }
    }

    private static JourneyCall ArrivalOf(XElement state)
    {
        var train = state.Child("TreinAankomst");
        return new(state.Child("RitStation").Value("StationCode"))
        {
            Arrival = MomentOf(train, "Aankomst", Has(train, ArrivalCancelled)),
            Platform = PlatformOf(train, "TreinAankomstSpoor"),
        };
    }

    // A planned stop that is not among the actual ones is cancelled. A cancelled departure has no actual ones at all.
    // The train may yet resume further on, so what a station has said for itself outranks this.
    private static List<JourneyCall> DepartureOf(XElement state, Predicate<string?> hasSpoken)
    {
        var train = state.Child("Trein");
        bool cancelled = Has(train, DepartureCancelled);
        var departure = MomentOf(train, "Vertrek", cancelled);
        var here = new JourneyCall(state.Child("RitStation").Value("StationCode"))
        {
            Departure = departure with
            {
                Happened = train.Value("TreinStatus") == Departed && departure.Time is not null && !cancelled,
            },
            Platform = PlatformOf(train, "TreinVertrekSpoor"),
        };
        List<string?> served = cancelled ? [] : [.. Stops(Actual)];
        var onward = Stops(Planned).Where(_ => cancelled || served.Count > 0).Select(stop => new JourneyCall(stop)
        {
            Arrival = new(Cancelled: served.Contains(stop) ? false : hasSpoken(stop) ? null : true),
            Departure = new(
                Cancelled: hasSpoken(stop) || stop == served.LastOrDefault() ? null : !served.Contains(stop)),
        });
        return [here, .. onward];

        IEnumerable<string?> Stops(string status) =>
            train.Children("TreinVleugel").SelectMany(wing => With(wing, "StopStations", status))
                .SelectMany(list => list.Children("Station")).Select(station => station.Value("StationCode"))
                .Distinct();
    }

    private static List<Journey> PartsOf(XElement ride, string number) =>
        [
            .. from logical in ride.Children("LogischeRit")
            from part in logical.Children("LogischeRitDeel")
            select new Journey(
                part.Value("LogischeRitDeelNummer") ?? number,
                [.. part.Children("LogischeRitDeelStation").Select(CallOf).OfType<JourneyCall>()])
            {
                Added = Has(part, Extra) || Has(logical, Extra),
            },
        ];

    private static JourneyCall? CallOf(XElement call)
    {
        bool wasToStop = Stops(Planned);
        bool dropped = wasToStop && !Stops(Actual);
        return !wasToStop && !Stops(Actual) ? null : new(call.Child("Station").Value("StationCode"))
        {
            Arrival = MomentOf(call, "Aankomst", dropped || Has(call, ArrivalCancelled)),
            Departure = MomentOf(call, "Vertrek", dropped || Has(call, DepartureCancelled)),
            Platform = PlatformOf(call, "TreinVertrekSpoor") ?? PlatformOf(call, "TreinAankomstSpoor"),
        };

        bool Stops(string status) => With(call, "Stopt", status).FirstOrDefault()?.Value.Trim() != "N";
    }
}
