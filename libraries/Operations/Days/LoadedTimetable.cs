using System.Globalization;
using System.Security.Cryptography;
using Google.Protobuf;
using RailOps.Contracts.Store;
using RailOps.Formats;
using RailOps.Learning;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>A railway whose timetable repeats daily, with the policy that it is run by.</summary>
/// <param name="Id">Names its content.</param>
public sealed record LoadedTimetable(string Id, Railway Railway, Policy Policy, TimeZoneInfo Zone)
{
    private readonly ShiftedRosters? _rosters;

    public int FirstDeparture { get; } =
        Railway.Trains.Where(train => !train.IsEmptyRun).Min(train => train.Calls[0].Departure?.Seconds) ?? 0;

    /// <summary>What days as run have shown of it. The railway already has its running times.</summary>
    public LearnedRailway? Learned { get; init; }

    /// <summary>The planned duties, if it has any.</summary>
    public Roster? Roster
    {
        get => _rosters?.By(0);
        init => _rosters = value is null ? null : new ShiftedRosters(value);
    }

    /// <exception cref="InputException">A document is unsound, or the railway's time zone is unknown.</exception>
    public static (LoadedTimetable Loaded, StoredTimetable Stored) Of(
        Document railway, Document? policy, string usualZone, Document? learned = null)
    {
        var known = learned is { } file ? LearnedFile.Read(file) : null;
        var read = RailwayFile.Read(railway);
        known?.RequireFit(read, learned!.Value.Name);
        read = known?.ApplyTo(read) ?? read;
        var stored = new StoredTimetable
        {
            Railway = ByteString.CopyFrom(railway.Bytes.Span),
            Policy = ByteString.CopyFrom(policy.GetValueOrDefault().Bytes.Span),
            TimeZone = read.TimeZone ?? usualZone,
            Learned = ByteString.CopyFrom(learned.GetValueOrDefault().Bytes.Span),
        };
        var rules = policy is { } given ? ScenarioFile.ReadPolicy(given, read) : Policy.UsualFor(read);
        var zone = ZoneOf(railway.Name, stored.TimeZone);
        return (new LoadedTimetable(IdOf(stored), read, rules, zone) { Learned = known }, stored);
    }

    public static LoadedTimetable Of(StoredTimetable stored)
    {
        var (loaded, _) = Of(
            StoredDocument.Of("the stored railway", stored.Railway.Memory),
            stored.Policy.IsEmpty ? null : StoredDocument.Of("the stored policy", stored.Policy.Memory),
            stored.TimeZone,
            stored.Learned.IsEmpty ? null : StoredDocument.Of("the stored learning", stored.Learned.Memory));
        return stored.Crews.IsEmpty ? loaded : loaded with
        {
            Id = IdOf(stored),
            Roster = StoredRoster(stored, loaded.Railway),
        };
    }

    /// <summary>The timetable with the duties of its railway. That gives it another id.</summary>
    /// <param name="stored">This timetable's record.</param>
    public (LoadedTimetable Loaded, StoredTimetable Stored) With(Roster roster, StoredTimetable stored)
    {
        var crewed = new StoredTimetable(stored)
        {
            Crews = ByteString.CopyFrom(OutputFile.Packed(stream => RosterFile.Write(stream, roster))),
        };
        return (this with { Id = IdOf(crewed), Roster = roster }, crewed);
    }

    /// <summary>The planned duties on a clock that starts so many seconds before the service day.</summary>
    internal Roster? RosterShiftedBy(int seconds) => _rosters?.By(seconds);

    public DateTimeOffset StartOf(DateOnly date) => Zone.StartOf(date);

    public DateOnly DateAt(DateTimeOffset moment) => Zone.DateAt(moment);

    /// <exception cref="InputException">This machine does not know it.</exception>
    public static TimeZoneInfo ZoneOf(string file, string id) =>
        TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone) ? zone
            : id == TimeZoneInfo.Local.Id ? TimeZoneInfo.Local
            : throw new InputException(file, $"this machine does not know the timezone {Names.Quote(id)}");

    // The error goes into a service's log, and its cause may name a duty.
    private static Roster StoredRoster(StoredTimetable stored, Railway railway)
    {
        try
        {
            return RosterFile.Read(new Document("the stored duties", stored.Crews.Memory), railway);
        }
        catch (InputException error)
        {
            throw new InputException(error.Place, "they are damaged, or another version of RailOps has stored them");
        }
    }

    private static string IdOf(StoredTimetable stored) =>
        Convert.ToHexStringLower(SHA256.HashData(stored.ToByteArray()))[..16];
}

/// <summary>Service dates as messages and records spell them.</summary>
public static class ServiceDates
{
    public static string Text(this DateOnly date) => date.ToString("O", CultureInfo.InvariantCulture);

    public static DateOnly Parse(string text) => DateOnly.ParseExact(text, "O", CultureInfo.InvariantCulture);

    public static bool TryParse(string text, out DateOnly date) =>
        DateOnly.TryParseExact(text.Trim(), "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out date)
            && date.Year is > 1900 and < 3000;
}
