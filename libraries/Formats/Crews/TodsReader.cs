using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Holds the runs of the Transit Operational Data Standard against the railway of one day.</summary>
internal sealed class TodsReader
{
    /// <summary>The category of a timetabled train without passengers, on which a deadhead is work.</summary>
    private const string EmptyTrain = "empty";

    private readonly CrewFiles _files;
    private readonly string _file;
    private readonly Railway _railway;
    private readonly CrewRulesFile _rules;
    private readonly PublicFeed? _feed;
    private readonly Warnings _warnings;
    private readonly CrewPlaces _places;
    private readonly JourneyFinder _finder;
    private readonly Names _trains;
    private readonly ILookup<string, string> _trainsOfTrip;
    private readonly HashSet<string> _otherTrips;

    public TodsReader(CrewFiles files, Railway railway, CrewRulesFile rules, PublicFeed? feed, Warnings warnings)
    {
        _files = files;
        _file = files.Duties.Name;
        _railway = railway;
        _rules = rules;
        _feed = feed;
        _warnings = warnings;
        _places = new CrewPlaces(railway, files, feed);
        _finder = new JourneyFinder(railway);
        _trains = Names.Of(railway.Trains);
        _trainsOfTrip = (
            from train in railway.Trains
            where !train.IsOptional && train.EarlierDate is null
            from listing in train.Listings()
            from trip in ((string?[])[listing.Id, listing.Trip]).OfType<string>()
            select (Trip: trip, Train: train.Id)).ToLookup(entry => entry.Trip, entry => entry.Train);
        _otherTrips = [.. railway.OtherTrips, .. railway.Trains.Where(train => train.IsOptional).Select(t => t.Id)];
        using var own = files.Open("trips_supplement", ["trip_id"]);
        while (own?.Next() == true)
            _otherTrips.Add(own.Text(own.Column("trip_id")));
        Runs = RunEvents.Read(files.Duties);
    }

    /// <summary>Those of all dates.</summary>
    public List<TodsRun> Runs { get; }

    /// <exception cref="InputException">A row does not fit the railway, or the day's runs cannot be told.</exception>
    public List<WrittenDuty> DutiesOn(DateOnly? date)
    {
        var employees = new EmployeeDates(_files, date, _warnings);
        var services = _rules.ServicesAmong(Runs.Select(run => run.Service)) ?? ServicesOn(date, employees);
        var running = Runs.FindAll(run => services.Contains(run.Service));
        if (running is [] && Runs is not [])
        {
            string all = Names.Shorten(string.Join(", ", Runs.Select(run => run.Service).Distinct()), 200);
            throw new InputException(
                _file, $"none of its services runs on {(date is null ? "this day" : $"{date:O}")}; they are {all}");
        }

        if (running.Count > Limits.Duties)
            throw new InputException(_file, $"a day may have at most {Limits.Duties:#,0} duties");
        var sharing = running.CountBy(run => run.Id).ToDictionary();
        return running.ConvertAll(run => new WrittenDuty(
            _file, sharing[run.Id] == 1 ? run.Id : run.FullId, RowsOf(run))
        {
            Run = run.Id,
            Person = employees.PersonOf(run),
        });
    }

    private HashSet<string> ServicesOn(DateOnly? date, EmployeeDates employees)
    {
        var calendar = new ServiceCalendar(_files.Open, _warnings);
        if (!calendar.HasTables && _feed is not null)
            calendar = new ServiceCalendar(_feed.Calendar);
        calendar.Supplement(_files.Open);
        return new ServiceChoice(_file, Runs.ToLookup(run => run.Service), IsTrain, _warnings).Choose(service =>
            date is { } day && calendar.Services.Contains(service)
                ? calendar.Runs(service, day)
                : employees.Runs(service));
    }

    private bool? IsTrain(RunEvent given) =>
        given.Trip == "" ? null : _trainsOfTrip.Contains(given.Trip) ? true : IsOtherTrip(given) ? null : false;

    // The railway does not list the trips of routes that are no part of it, so their stops have to show it.
    private bool IsOtherTrip(RunEvent given) => _otherTrips.Contains(given.Trip)
        || _feed?.HasOtherTrip(given.Trip) == true
        || _rules.Words.ActivityOf(given.Type) == Activity.Taxi
        || (_feed is null && _trains.FindAll(given.Trip) is []
            && (_places.StationOf(given.From) is null || _places.StationOf(given.To) is null));

    // An event without a job, as signing on often is, has the job of the others.
    private List<DutyRow> RowsOf(TodsRun run)
    {
        var events = run.Events.Values;
        string usual = events.Select(one => one.Job).FirstOrDefault(job => job != "", "");
        return [.. events.Select(one => RowOf(one, _rules.Words.RoleOf(one.Job == "" ? usual : one.Job)))];
    }

    private DutyRow RowOf(RunEvent given, string role)
    {
        var activity = _rules.Words.ActivityOf(given.Type);
        var row = new DutyRow(given.Line, activity ?? Activity.Other, role, given.Start, given.End)
        {
            From = _places.StationOf(given.From),
            To = _places.StationOf(given.To),
            Moves = given.From != given.To,
        };
        if (IsTrain(given) is not null)
            return OnTrain(given, row);
        if (given.Trip != "")
        {
            _warnings.Add(_file, given.Line, "a trip is no train of the railway, so it stays as planned", given.Trip);
            return row with { IsOnOtherTrip = true };
        }

        foreach (string place in ((string[])[given.From, given.To]).Distinct())
        {
            if (_places.StationOf(place) is null && !_places.IsListed(place))
                _warnings.Add(_file, given.Line, "a place is no station, and is taken to be a depot beside one", place);
        }

        return row;
    }

    private DutyRow OnTrain(RunEvent given, DutyRow row)
    {
        var trains = _trainsOfTrip.Contains(given.Trip) ? [.. _trainsOfTrip[given.Trip]] : _trains.FindAll(given.Trip);
        if (trains is [])
            throw Error($"trip_id: {_trains.Explain(given.Trip)}");
        RequireStation("start_location", given.From, given.StartsMidTrip);
        RequireStation("end_location", given.To, given.EndsMidTrip);
        bool rides = (row.Activity == Activity.Ride || _rules.Words.ActivityOf(given.Job) == Activity.Ride)
            && _railway.FindTrain(trains[0])!.Category != EmptyTrain;
        try
        {
            return _finder.Fit(row with { Activity = rides ? Activity.Ride : Activity.Work }, trains);
        }
        catch (ModelException error)
        {
            throw Error(error.Cause);
        }

        // A trip may begin or end beyond the railway, as in a depot, and the person then has the train to its end.
        void RequireStation(string column, string stop, bool isMidTrip)
        {
            if (_places.StationOf(stop) is null && (isMidTrip || !_places.IsListed(stop)))
                throw Error($"{column}: {_places.Explain(stop)}");
        }

        InputException Error(string cause) => new(_file, given.Line, cause);
    }
}
