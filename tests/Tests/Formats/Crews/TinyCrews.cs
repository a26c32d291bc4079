using System.Text;
using RailOps.Formats;
using RailOps.Importing;
using RailOps.Tests.Importing;

namespace RailOps.Tests.Formats.Crews;

/// <summary>A folder of crews in memory, for the railway of <see cref="TinyGtfs"/> with a bus beside it.</summary>
internal sealed class TinyCrews
{
    /// <summary>What both the table and TODS among the files say.</summary>
    public static readonly string[] Usual =
    [
        "1 driver A 07:45: work out A-D, work back D-B, taxi 09:05+1200 B-A; A 09:25",
        "2 driver A 08:00: ride out A-B, work back B-A; A 09:12",
        "3 driver A 09:00: work fast A-D; D 09:21",
    ];

    private static readonly GtfsImport Import = Imported();

    private readonly Dictionary<string, string> _files = [];

    /// <param name="names">Those of the files that it starts with.</param>
    public TinyCrews(params string[] names) => Array.ForEach(names, name => _files[name] = TextOf(name));

    public static Railway Railway { get; } = Import.Require(TinyGtfs.Monday).Railway;

    public Railway On { get; init; } = Railway;

    public bool HasFeed { get; init; }

    public Roster Roster => Read().Roster;

    public IReadOnlyList<string> Warnings => Read().Warnings;

    /// <summary>Each duty on one line.</summary>
    public string[] Duties => [.. Roster.Duties.Select(Text)];

    public string Refusal => Assert.Throws<InputException>(() => Read()).Message;

    public static string PathOf(string name) => Places.InRepository($"tests/Tests/Formats/Crews/Files/{name}");

    public static string TextOf(string name) => File.ReadAllText(PathOf(name));

    public static string Stored(Roster roster)
    {
        var bytes = new MemoryStream();
        RosterFile.Write(bytes, roster);
        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    public static string Text(Duty duty) =>
        $"{duty.Id} {duty.Role} {duty.From} {duty.Start}: {string.Join(", ", duty.Parts.Select(Text))};"
            + $" {duty.To} {duty.End}";

    public TinyCrews Add(string name, params string[] lines)
    {
        _files[name] = _files.GetValueOrDefault(name) + string.Concat(lines.Select(line => line + "\n"));
        return this;
    }

    public TinyCrews With(string name, string part, string replacement)
    {
        _files[name] = _files[name].With(part, replacement);
        return this;
    }

    /// <param name="saved">They take the place of the files with their names.</param>
    public (Roster Roster, IReadOnlyList<string> Warnings) Read(params Document[] saved)
    {
        var own = _files.Select(file => new Document(file.Key, Encoding.UTF8.GetBytes(file.Value)));
        return CrewFolder.Read([.. saved.UnionBy(own, file => file.Name)], On, feed: HasFeed ? Import.ForCrews : null);
    }

    private static string Text(DutyPart part) =>
        $"{JsonOutput.Word(part.Kind)} {part.Train ?? $"{part.Leaves}+{part.Seconds}"} {part.From}-{part.To}"
            + (part.Visit > 1 ? $" #{part.Visit}" : "");

    private static GtfsImport Imported()
    {
        using var feed = new TinyGtfs()
            .Add("routes", "U,N,Bus,3\n")
            .Add("calendar", "sundays,0,0,0,0,0,0,1,20300101,20301231\n")
            .Add("trips", "U,all,bus,,\n")
            .Add("stop_times", TinyGtfs.Trip("bus", "D 9:30", "A 10:10"));
        return feed.Read();
    }
}
