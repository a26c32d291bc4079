using RailOps.Formats;

namespace RailOps.Importing.Cif;

/// <summary>
/// Reads a file of schedules in one pass. It keeps the locations of the chosen trains alone, but the dates of every
/// schedule, since a bus may be what replaces a train on some day.
/// </summary>
internal sealed class CifReader
{
    private static readonly CifField FileReference = new("file reference", 33, 7);
    private static readonly CifField LastReference = new("last file reference", 40, 7);
    private static readonly CifField UpdateIndicator = new("update indicator", 47, 1);
    private static readonly CifField Operator = new("operator's code", 12, 2);
    private static readonly CifField NewIdentity = new("train identity", 13, 4);

    private readonly ScheduleFilter _filter;
    private readonly Warnings _warnings;
    private readonly TimingPoints _points;

    /// <summary>The schedule whose LT record is still to come.</summary>
    private Schedule? _open;
    private bool _hasOrigin;
    private bool _isKept;

    /// <summary>The reference in the last header, by which an update names the file that it follows.</summary>
    private string? _extract;
    private bool _awaitsTrailer;

    /// <exception cref="InputException">It is no CIF, or not all of it is there.</exception>
    public CifReader(string file, IEnumerable<CifRecord> records, ScheduleFilter filter, Warnings warnings)
    {
        Name = file;
        _filter = filter;
        _warnings = warnings;
        _points = new TimingPoints(Locations);
        foreach (var record in records)
            Read(record);
        if (_open is not null)
            throw new InputException(file, _open.Line, "the file is cut short: this schedule has no LT record");
        if (_awaitsTrailer)
            throw new InputException(file, "the file is cut short: it has no ZZ record at its end");
    }

    public string Name { get; }

    public Locations Locations { get; } = new();

    /// <summary>By UID.</summary>
    public Versions<string, Schedule> Schedules { get; } = new();

    public Versions<(string, string, string), Association> Associations { get; } = new();

    /// <summary>What the file says and the railway will not.</summary>
    public Warnings NotUsed { get; } = new();

    private void Read(CifRecord record)
    {
        if (record.Kind is "BX" or "LO" or "LI" or "CR" or "LT")
        {
            Continue(_open ?? throw record.Error($"this {record.Kind} record is outside a schedule"), record);
            return;
        }

        // These notes are for the printed timetable.
        if (record.Kind is "TN" or "LN")
            return;
        if (_open is not null)
            throw record.Error($"the schedule that begins on line {_open.Line} must end with an LT record before this");
        switch (record.Kind)
        {
            case "HD":
                BeginExtract(record);
                break;
            case "TI" or "TA":
                Locations.Define(record);
                break;
            case "TD":
                // A location that is deleted is in no schedule, and so it does not come into the railway anyway.
                break;
            case "AA":
                var association = Association.Read(record);
                Associations.Apply(record, association.Key, association);
                break;
            case "BS":
                BeginSchedule(record);
                break;
            case "ZZ":
                _awaitsTrailer = false;
                break;
            default:
                throw record.Error($"CIF has no record that begins with {Names.Quote(record.Kind.ToString())}");
        }
    }

    private void BeginExtract(CifRecord header)
    {
        bool isUpdate = header.Letter(UpdateIndicator) == 'U';
        if (_awaitsTrailer)
            throw header.Error("the extract before this header is cut short: it has no ZZ record");
        if (isUpdate && _extract is null)
            throw header.Error("this is an update; give a full extract, with any updates appended to it in order");
        if (!isUpdate && _extract is not null)
            throw header.Error("a second full extract begins here; give just one");
        if (isUpdate && header.Text(LastReference) != _extract)
        {
            throw header.Error(
                $"this update follows {Names.Quote(header.Text(LastReference))},"
                    + $" but the extract before it is {Names.Quote(_extract!)}");
        }

        _extract = header.Text(FileReference);
        _awaitsTrailer = true;
    }

    private void BeginSchedule(CifRecord record)
    {
        var schedule = new Schedule(record);
        Schedules.Apply(record, schedule.Uid, schedule);
        if (schedule.Validity.To < schedule.Validity.From)
            _warnings.Add(Name, record.Line, "a schedule ends before its first date, and never runs", schedule.Uid);
        bool hasLocations = schedule.Validity.Planning != Planning.Cancellation && !Validity.IsDeletion(record);
        _open = hasLocations ? schedule : null;
        _hasOrigin = false;
    }

    private void Continue(Schedule schedule, CifRecord record)
    {
        if (record.Kind is "BX" or "LO" ? _hasOrigin : !_hasOrigin)
            throw record.Error($"this {record.Kind} record must come {(_hasOrigin ? "before any" : "after an")} LO");
        switch (record.Kind)
        {
            case "BX":
                schedule.Operator = record.Text(Operator);
                return;
            case "CR":
                if (_isKept && record.Text(NewIdentity) != schedule.Headcode)
                    NotUsed.Add(Name, record.Line, "a change of headcode on the way", schedule.Uid);
                return;
            case "LO":
                _hasOrigin = true;
                _isKept = Keeps(schedule);
                break;
        }

        if (_isKept)
            _points.Add(record);
        if (record.Kind is "LT")
            End(schedule);
    }

    private bool Keeps(Schedule schedule)
    {
        if (!_filter.Takes(schedule))
            return false;
        if (schedule.RunsAsRequired)
            NotUsed.Add(Name, schedule.Line, "a schedule that runs only as required", schedule.Uid);
        else if (schedule.HasHolidayMark)
            NotUsed.Add(Name, schedule.Line, "a bank holiday mark, as only a cancellation stops a train", schedule.Uid);
        return !schedule.RunsAsRequired;
    }

    private void End(Schedule schedule)
    {
        _open = null;
        if (!_isKept)
            return;
        var (points, fault) = _points.Take();
        schedule.Points = points;
        if (fault is not null)
            _warnings.Add(Name, schedule.Line, $"a schedule is left out, as {fault}", schedule.Uid);
        if (schedule.Category is not (Schedule.Passenger or Schedule.Metro))
            return;
        foreach (var point in points)
            point.Location.IsServed |= point.Passage.IsPublic;
    }
}
