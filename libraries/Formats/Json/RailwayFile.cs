using System.ComponentModel;
using System.Globalization;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>The <c>railops.railway/1</c> file: a network and one service day's timetable.</summary>
public static class RailwayFile
{
    private static readonly string[] RailwayKeys =
        [
            "format", "name", "date", "timezone", "stations", "sections", "trains", "otherRoutes", "otherTrips",
            "$schema",
        ];

    private static readonly string[] StationKeys =
        [
            "id", "name", "lat", "lon", "canTurn", "turnTime", "platforms", "routes", "yard", "area", "crossover",
            "codes",
        ];

    private static readonly string[] PlatformKeys = ["id", "from", "to", "stop", "codes", "length"];
    private static readonly string[] CouplingKeys = ["with", "from", "to"];
    private static readonly string[] YardKeys = ["capacity", "spare"];
    private static readonly string[] SectionKeys = ["from", "to", "tracks", "headway", "km", "layout", "stocks"];
    private static readonly string[] TrainKeys =
        [
            "id", "line", "category", "stock", "next", "calls", "name", "route", "trip", "direction", "duplicates",
            "emptyRun",
        "length", "coupled", "unlisted",
    ];
    private static readonly string[] CallKeys =
        ["station", "arr", "dep", "platform", "track", "pass", "minRun", "seq", "stop"];

    // A form like 03/06/2030 is not accepted, since it means different days to different people.
    private static readonly string[] DateForms = ["yyyy-M-d", "yyyy/M/d", "d MMM yyyy", "d MMMM yyyy"];

    /// <exception cref="InputException">The file cannot be read, or does not hold a sound railway.</exception>
    public static Railway Read(string path) => Read(InputFile.Read(path));

    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Write(string path, Railway railway) => OutputFile.Write(path, stream => Write(stream, railway));

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Railway Read(Document document) => JsonSource.Read(document, FileFormat.Railway, ReadRailway);

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void Write(Stream stream, Railway railway) =>
        JsonOutput.Write(stream, FileFormat.Railway, json => json
            .Text("name", railway.Name)
            .Text("date", railway.Date?.ToString("O", CultureInfo.InvariantCulture))
            .Text("timezone", railway.TimeZone)
            .Rows("stations", railway.Stations, WriteStation, evenIfEmpty: true)
            .Rows("sections", railway.Sections, WriteSection, evenIfEmpty: true)
            .Rows("trains", [.. railway.Trains.Where(train => !train.IsNewPath)], WriteTrain, evenIfEmpty: true)
            .Texts("otherRoutes", railway.OtherRoutes.Count > 0 ? railway.OtherRoutes : null)
            .Texts("otherTrips", railway.OtherTrips.Count > 0 ? railway.OtherTrips : null));

    private static Railway ReadRailway(Node root)
    {
        var railway = root.Fields(RailwayKeys);

        // Platforms name stations, and trains name trains, that the file has not come to yet.
        var stations = Names.Of(railway["stations"].List(node => ReadStationName(node.Fields(StationKeys))));
        var trains = new Names("train", railway["trains"].List(node => ReadId(node.Fields(TrainKeys))));
        var signalling = new SignallingJson(stations, () =>
            new Names(
                "category",
                root.Member("trains")!.Value.List(train => train.Fields(TrainKeys).Optional("category")?.Text())
                    .OfType<string>()));
        return new Railway(
            railway["name"].Text(),
            railway["stations"].List(node => ReadStation(node.Fields(StationKeys), stations, signalling)),
            railway["sections"].List(node => ReadSection(node.Fields(SectionKeys), stations, signalling)),
            railway["trains"].List(node => ReadTrain(node.Fields(TrainKeys), stations, trains)))
        {
            Date = railway.Optional("date") is { } date ? ReadDate(date) : null,
            TimeZone = railway.Optional("timezone")?.Text().Trim(),
            OtherRoutes = railway.Optional("otherRoutes")?.List(id => id.Text()) ?? [],
            OtherTrips = railway.Optional("otherTrips")?.List(id => id.Text()) ?? [],
        };
    }

    private static DateOnly ReadDate(Node node) =>
        DateOnly.TryParseExact(
            node.Text().Trim(), DateForms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw node.Expected("a date such as \"2030-01-31\"");

    private static string ReadId(in Fields owner) =>
        owner["id"].Text() is var id && !string.IsNullOrWhiteSpace(id) ? id : throw owner["id"].Expected("an id");

    private static Station ReadStationName(in Fields station) =>
        new(ReadId(station)) { Name = station.Optional("name")?.Text() ?? ReadId(station) };

    private static Station ReadStation(in Fields station, Names stations, SignallingJson signalling) =>
        ReadStationName(station) with
        {
            Latitude = station.Optional("lat")?.Number(),
            Longitude = station.Optional("lon")?.Number(),
            Area = station.Optional("area")?.Text(),
            Crossover = station.Optional("crossover")?.Flag() ?? true,
            Codes = station.Optional("codes")?.List(code => code.Text()) ?? [],
            CanTurn = station.Optional("canTurn")?.Flag() ?? true,
            TurnTime = station.Optional("turnTime")?.WholeNumber(),
            Platforms = station.Optional("platforms")?.List(node => ReadPlatform(node.Fields(PlatformKeys), stations))
                ?? [],
            Routes = signalling.ReadRoutes(station.Optional("routes")),
            Yard = station.Optional("yard") is { } yard ? ReadYard(yard) : null,
        };

    private static Platform ReadPlatform(in Fields platform, Names stations) => new(ReadId(platform))
    {
        From = platform.Optional("from")?.List(node => node.IdIn(stations)),
        To = platform.Optional("to")?.List(node => node.IdIn(stations)),
        Stop = platform.Optional("stop")?.Text(),
        Length = platform.Optional("length")?.WholeNumber(),
        Codes = platform.Optional("codes")?.List(code => code.Text()) ?? [],
    };

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static Yard ReadYard(Node node)
    {
        var yard = node.Fields(YardKeys);
        return new(yard["capacity"].WholeNumber())
        {
            Spare = yard.Optional("spare")?.Map(units => units.WholeNumber()) ?? [],
        };
    }

    private static Section ReadSection(in Fields section, Names stations, SignallingJson signalling) =>
        new(section["from"].IdIn(stations), section["to"].IdIn(stations))
        {
            Tracks = section.Optional("tracks")?.WholeNumber() ?? 2,
            Headway = section.Optional("headway")?.WholeNumber(),
            Kilometres = section.Optional("km")?.Number(),
            Stocks = section.Optional("stocks")?.List(stock => stock.Text()),
            Layout = signalling.ReadLayout(section.Optional("layout")),
        };

    private static Train ReadTrain(in Fields train, Names stations, Names trains) =>
        new(ReadId(train), train["calls"].List(node => ReadCall(node.Fields(CallKeys), stations)))
        {
            Line = train.Optional("line")?.Text(),
            Category = train.Optional("category")?.Text(),
            Name = train.Optional("name")?.Text(),
            Route = train.Optional("route")?.Text(),
            Trip = train.Optional("trip")?.Text(),
            Direction = train.Optional("direction")?.WholeNumber(),
            Duplicates = DuplicateJson.Read(train.Optional("duplicates"), train["calls"]),
            IsEmptyRun = train.Optional("emptyRun")?.Flag() ?? false,
            Stock = train.Optional("stock")?.Text(),
            Length = train.Optional("length")?.WholeNumber(),
            Couplings = train.Optional("coupled")?.List(node =>
                ReadCoupling(node.Fields(CouplingKeys), stations, trains)) ?? [],
            IsUnlisted = train.Optional("unlisted")?.Flag() ?? false,
            Next = train.Optional("next") is { } next && next.Text() != "" ? next.IdIn(trains) : null,
        };

    private static Coupling ReadCoupling(in Fields coupling, Names stations, Names trains) =>
        new(coupling["with"].IdIn(trains), coupling["from"].IdIn(stations), coupling["to"].IdIn(stations));

    private static TrainCall ReadCall(in Fields call, Names stations) =>
        new(call["station"].IdIn(stations), call.Optional("arr")?.Time(), call.Optional("dep")?.Time())
        {
            Passes = call.Optional("pass")?.Flag() ?? false,
            Platform = call.Optional("platform")?.Text(),
            Track = call.Optional("track")?.WholeNumber(),
            Sequence = call.Optional("seq")?.WholeNumber(),
            Stop = call.Optional("stop")?.Text(),
            MinRun = call.Optional("minRun")?.WholeNumber(),
        };

    private static void WriteStation(JsonOutput json, Station station)
    {
        json.Text("id", station.Id)
            .Text("name", station.Name == station.Id ? null : station.Name)
            .Number("lat", station.Latitude)
            .Number("lon", station.Longitude)
            .Text("area", station.Area)
            .Flag("canTurn", station.CanTurn, unless: true)
            .Number("turnTime", station.TurnTime)
            .Flag("crossover", station.Crossover, unless: true)
            .Texts("codes", station.Codes.Count > 0 ? station.Codes : null);
        if (station.Yard is { } yard)
        {
            json.Nested("yard", _ =>
                json.Number("capacity", yard.Capacity).Map("spare", yard.Spare, (stock, n) => json.Number(stock, n)));
        }

        json.Rows("platforms", station.Platforms, WritePlatform).Rows("routes", station.Routes, SignallingJson.Write);
    }

    private static void WritePlatform(JsonOutput json, Platform platform) => json
        .Text("id", platform.Id)
        .Texts("from", platform.From)
        .Texts("to", platform.To)
        .Text("stop", platform.Stop)
        .Number("length", platform.Length)
        .Texts("codes", platform.Codes.Count > 0 ? platform.Codes : null);

    private static void WriteSection(JsonOutput json, Section section) => json
        .Text("from", section.From)
        .Text("to", section.To)
        .Number("tracks", section.Tracks)
        .Number("headway", section.Headway)
        .Number("km", section.Kilometres)
        .Texts("stocks", section.Stocks)
        .Rows("layout", section.Layout, SignallingJson.Write);

    private static void WriteTrain(JsonOutput json, Train train) => json
        .Text("id", train.Id)
        .Text("name", train.Name)
        .Text("trip", train.Trip)
        .Text("route", train.Route)
        .Number("direction", train.Direction)
        .Text("line", train.Line)
        .Text("category", train.Category)
        .Text("stock", train.Stock)
        .Text("next", train.Next)
        .Flag("emptyRun", train.IsEmptyRun)
        .Number("length", train.Length)
        .Flag("unlisted", train.IsUnlisted)
        .Rows("coupled", train.Couplings, (row, one) =>
            row.Text("with", one.With).Text("from", one.From).Text("to", one.To))
        .Rows("duplicates", train.Duplicates, DuplicateJson.Write)
        .Rows("calls", train.Calls, WriteCall);

    private static void WriteCall(JsonOutput json, TrainCall call) => json
        .Text("station", call.Station)
        .Time("arr", call.Arrival)
        .Time("dep", call.Departure)
        .Text("platform", call.Platform)
        .Number("track", call.Track)
        .Number("minRun", call.MinRun)
        .Flag("pass", call.Passes)
        .Number("seq", call.Sequence)
        .Text("stop", call.Stop);
}
