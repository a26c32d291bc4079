using System.Globalization;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>Makes a duty of its rows: the trains, and the journeys without a train that lie between them.</summary>
internal sealed class DutyAssembly
{
    private readonly Railway _railway;
    private readonly WrittenDuty _written;
    private readonly Warnings _warnings;
    private readonly List<DutyRow> _trains;
    private readonly List<DutyRow> _others;
    private readonly List<(DutyPart Part, int Line)> _parts = [];

    private DutyAssembly(Railway railway, WrittenDuty written, Warnings warnings)
    {
        _railway = railway;
        _written = written;
        _warnings = warnings;
        _trains = [.. written.Rows.Where(row => row.Journey is not null).OrderBy(row => row.Journey!.Leaves)];
        _others = [.. written.Rows.Where(row => row.Journey is null).Select(Timed).OrderBy(row => row.Start)];
    }

    /// <summary>The result is null for a duty that has nothing to do with the railway's trains.</summary>
    /// <exception cref="InputException">The times of a row make no sense.</exception>
    public static PlacedDuty? Of(WrittenDuty written, Railway railway, Warnings warnings)
    {
        var assembly = new DutyAssembly(railway, written, warnings);
        if (assembly._trains.Count > 0)
            return assembly.Working();
        if (assembly.StandBy() is { } standBy)
            return standBy;
        warnings.Add(
            written.File,
            written.Rows[0].Line,
            "a duty is left out, as it has no train of the railway and is no stand-by at one of its stations");
        return null;
    }

    // People write the small hours as 0:30 as well as 24:30, so each time is taken to be on the duty's own night.
    private DutyRow Timed(DutyRow row)
    {
        int start = (row.Start ?? row.End)!.Value;
        int length = JourneyFinder.EndAfter(start, row.End ?? start) - start;
        if (length < 0)
            throw new InputException(_written.File, row.Line, "this row ends before it starts");
        int anchor = _trains is [var first, ..]
            ? (first.Journey!.Leaves + _trains[^1].Journey!.Arrives) / 2
            : (_written.Rows[0].Start ?? _written.Rows[0].End)!.Value;
        start = JourneyFinder.Near(start + (length / 2), anchor) - (length / 2);

        // A duty may sign on in the evening before its service day, whose times cannot say that.
        return row with { Start = Math.Max(start, 0), End = Math.Max(start + length, 0) };
    }

    private PlacedDuty? StandBy()
    {
        bool saysSo = _others.Exists(row => row.Activity == Activity.StandBy);
        var waits = _others.FindAll(row => row.Activity == (saysSo ? Activity.StandBy : Activity.Off));
        if (!saysSo && waits.Count < _others.Count)
            return null;
        if (waits.Select(row => row.From ?? row.To).OfType<string>().FirstOrDefault() is not { } station
            || _others.Exists(row => row.IsOnOtherTrip))
        {
            return null;
        }

        // A slip in a duty's id leaves such a row on its own too.
        if (!saysSo)
            _warnings.Add(_written.File, waits[0].Line, "a duty only signs on or off, and is taken to be a stand-by");
        var duty = new Duty(_written.Id, station, new(waits[0].Start!.Value), station, EndOf(waits), []);
        return Placed(duty with { Role = waits[0].Role });
    }

    private PlacedDuty Working()
    {
        string role = RoleOfDuty();
        List<DutyRow> all = [.. _trains.Concat(_others).OrderBy(row => row.Start)];
        int start = all[0].Start!.Value;
        var end = EndOf(all);

        var before = Between(int.MinValue / 2, _trains[0].Journey!.Leaves);
        string signOn = before.Select(row => row.From ?? row.To).OfType<string>().FirstOrDefault(_trains[0].From!);
        string here = Travel(before, signOn, start, _trains[0].Journey!.Leaves);
        Bridge(before, here, _trains[0].From!, start, _trains[0].Journey!.Leaves, _trains[0].Line);
        foreach (var (train, next) in _trains.Zip([.. _trains.Skip(1), null]))
        {
            AddTrain(train, role);
            int arrives = train.Journey!.Arrives;
            int leaves = next?.Journey!.Leaves ?? end.Seconds;
            var rows = Between(arrives, next is null ? int.MaxValue / 2 : leaves);
            here = Travel(rows, train.To!, arrives, leaves);
            if (next is null && rows.Select(row => row.To ?? row.From).OfType<string>().LastOrDefault() is { } signOff)
                here = Bridge(rows, here, signOff, arrives, leaves, rows[^1].Line);
            else if (next is not null && rows.Exists(row => row.From is null || row.To is null))
                Bridge(rows, here, next.From!, arrives, leaves, next.Line);
        }

        return Placed(
            new Duty(_written.Id, signOn, new(start), here, end, _parts.ConvertAll(part => part.Part)) { Role = role });
    }

    private static ServiceTime EndOf(List<DutyRow> rows) => new(rows.Max(row => row.End!.Value));

    // A duty has one role. Driving comes first, because no train runs without it.
    private string RoleOfDuty()
    {
        var worked = _trains.FindAll(row => row.Activity == Activity.Work);
        var roles = (worked is [] ? _written.Rows : worked).CountBy(row => row.Role).ToList();
        return roles.MaxBy(role => (worked.Count > 0 && role.Key == Duty.Driver, role.Value)).Key;
    }

    // A row that spans a train tells of the whole of a duty or a piece, and is no step in it.
    private List<DutyRow> Between(int arrives, int leaves) => _others.FindAll(row =>
        (row.Start + row.End) / 2 is int middle && middle >= arrives && middle <= leaves
        && !_trains.Exists(train => row.Start <= train.Journey!.Leaves && train.Journey.Arrives <= row.End));

    private void AddTrain(DutyRow row, string role)
    {
        bool works = row.Activity == Activity.Work;
        if (works && row.Role != role)
            _warnings.Add(_written.File, row.Line, "a duty has a second role, and counts as a passenger while in it");
        var kind = works && row.Role == role ? DutyPartKind.Work : DutyPartKind.Ride;
        var legs = CallIndex.Range(row.Journey!.First, row.Journey.Last - row.Journey.First);
        foreach (var stretch in new DutySteps(_railway.Timetable, _ => TrainIndex.None).StretchesOf(legs))
        {
            var part = new DutyPart(kind, stretch.From, stretch.To) { Train = stretch.Train, Visit = stretch.Visit };
            _parts.Add((part, row.Line));
        }
    }

    // A way through places that the railway lacks is one journey, from the last station before them to the next.
    private string Travel(List<DutyRow> rows, string here, int earliest, int latest)
    {
        int? left = null;
        foreach (var row in rows.Where(row => row.Moves))
        {
            left ??= row.Start;
            if (row.To is null)
                continue;
            if ((row.From ?? here) != row.To)
            {
                int leaves = Math.Max(earliest, Math.Min(left!.Value, latest));
                earliest = Math.Max(leaves, Math.Min(row.End!.Value, latest));
                AddTaxi(row.From ?? here, row.To, leaves, earliest, row.Line);
                here = row.To;
            }

            left = null;
        }

        return here;
    }

    // TODS need not list the way from signing on to the first train, or from the last. It gets the time that is free.
    private string Bridge(List<DutyRow> rows, string from, string to, int earliest, int latest, int line)
    {
        if (from == to)
            return to;
        _warnings.Add(_written.File, line, "no row says how a person gets to this place, so a taxi is assumed");
        if (_parts is [.., { Part: { Kind: DutyPartKind.Taxi, Seconds: { } seconds } taxi }])
            earliest = Math.Max(earliest, taxi.Leaves.Seconds + seconds);
        latest = Math.Max(earliest, latest);
        int leaves = Math.Clamp(rows.Where(row => row.To == from).Max(row => row.End) ?? earliest, earliest, latest);
        int arrives = Math.Clamp(rows.Where(row => row.From == to).Min(row => row.Start) ?? latest, leaves, latest);
        AddTaxi(from, to, leaves, arrives, line);
        return to;
    }

    private void AddTaxi(string from, string to, int leaves, int arrives, int line)
    {
        var taxi = new DutyPart(DutyPartKind.Taxi, from, to) { Leaves = new(leaves), Seconds = arrives - leaves };
        _parts.Add((taxi, line));
    }

    private PlacedDuty Placed(Duty duty)
    {
        if (duty.End > ServiceTime.MaxValue)
            throw new InputException(_written.File, _written.Rows[^1].Line, "this is long after the service day");
        duty = duty with { Base = _written.Base ?? duty.From, Person = _written.Person };
        return new PlacedDuty(duty, _written.Run, (place, cause) => new(_written.File, LineOf(place), cause))
        {
            HasOwnBase = _written.Base is not null,
        };
    }

    private int LineOf(string place) => place.Split('[', ']') switch
    {
        ["parts", var index, ..] => _parts[int.Parse(index, CultureInfo.InvariantCulture)].Line,
        ["to" or "end"] => _written.Rows[^1].Line,
        _ => _written.Rows[0].Line,
    };
}
