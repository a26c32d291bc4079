using System.Globalization;

namespace RailOps.Synthetic;

/// <summary>
/// A morning on an invented line in the British form. Stopping trains run from Alderton to Fenhaven every half hour.
/// Each hour a fast train divides at Dunmere for Fenhaven and Gorsend, and its portions join there on the way back.
/// </summary>
public static class SampleCif
{
    private const int Minute = 60, Hour = 3600;

    private static readonly CifDates Weekdays = CifDates.Year with { Days = "1111100" };

    private static readonly (string Tiploc, string Name, string Crs, int East, int North)[] Places =
    [
        ("ALDRSDG", "ALDERTON SIDINGS", "", 0, 0),
        ("ALDRTON", "ALDERTON", "ZAL", 5000, 3000),
        ("BIRCHFD", "BIRCHFORD", "ZBI", 5090, 3020),
        ("CALDER", "CALDER HALT", "ZCA", 5150, 3050),
        ("CALDRJN", "CALDER JN", "", 0, 0),
        ("DUNMERE", "DUNMERE", "ZDU", 5250, 3080),
        ("ELMSTED", "ELMSTEAD", "ZEL", 5320, 3130),
        ("FENHAVN", "FENHAVEN", "ZFE", 5390, 3180),
        ("GORSEND", "GORSEND", "ZGO", 5370, 3020),
        ("QUARRY", "CALDER QUARRY", "", 0, 0),
    ];

    // Each call is a TIPLOC, its minutes after the train's pattern starts, and what else there is to say.
    private static readonly string[] DownStopper =
    [
        "ALDRTON 0 @1", "BIRCHFD 7-8 @1", "CALDER 13-13.5 @1", "CALDRJN 16", "DUNMERE 21-22 @1", "ELMSTED 28.5-29 @1",
        "FENHAVN 36 @1",
    ];

    private static readonly string[] UpStopper =
    [
        "FENHAVN 46 @1", "ELMSTED 52.5-53 @2", "DUNMERE 60-61 @2", "CALDRJN 66", "CALDER 68.5-69 @2",
        "BIRCHFD 74-75 @2", "ALDRTON 82 @1",
    ];

    private static readonly string[] DownFast =
        ["ALDRTON 18 @2", "BIRCHFD 24-25 @1", "CALDRJN 31", "DUNMERE 35-39 @3", "FENHAVN 50 @2"];

    private static readonly string[] UpFast =
        ["FENHAVN 90 @2", "DUNMERE 101-106 @3", "CALDRJN 110", "BIRCHFD 116-117 @2", "ALDRTON 123 @2"];

    private static readonly string[] DownBranch = ["DUNMERE 42 @3", "GORSEND 55 @1"];
    private static readonly string[] UpBranch = ["GORSEND 90 @1", "DUNMERE 103 @3"];

    public static string Timetable()
    {
        var text = new StringWriter();
        var cif = new CifWriter(text).Header();
        foreach (var (index, place) in Places.Index())
            cif.Location(place.Tiploc, place.Name, $"{99_010 + (10 * index)}", place.Crs);
        AddAssociations(cif);
        for (int run = 0; run < 8; run++)
        {
            int start = (6 * Hour) + (run * 30 * Minute);
            cif.Schedule(Stopper(run, isUp: false), Timed(DownStopper, start));
            cif.Schedule(Stopper(run, isUp: true), Timed(UpStopper, start));
        }

        for (int run = 0; run < 4; run++)
        {
            int start = (6 + run) * Hour;
            cif.Schedule(Fast('F', run), Timed(DownFast, start));
            cif.Schedule(Fast('G', run), Timed(DownBranch, start));
            cif.Schedule(Fast('A', run), Timed(UpFast, start));
            cif.Schedule(Fast('D', run), Timed(UpBranch, start));
        }

        AddOthers(cif);
        cif.Trailer();
        return text.ToString();
    }

    public static string Stations()
    {
        var text = new StringWriter();
        var cif = new CifWriter(text);
        foreach (var place in Places.Where(place => place.Crs != ""))
            cif.Station(place.Tiploc, place.Name, place.Crs, place.East, place.North);
        return text.ToString();
    }

    private static CifTrain Stopper(int run, bool isUp) =>
        new($"S{(isUp ? 2 : 1)}00{run:00}", $"2{(isUp ? 'A' : 'F')}{10 + (2 * run) + (isUp ? 1 : 0)}");

    private static CifTrain Fast(char letter, int run) =>
        new($"{letter}300{run:00}", $"1{letter}{30 + run}") { Dates = Weekdays, Kind = "PXX", Traction = "EMU360" };

    private static void AddAssociations(CifWriter cif)
    {
        cif.Association("E50001", Stopper(0, isUp: false).Uid, "NPS", "ALDRTON");
        for (int run = 0; run < 8; run++)
        {
            cif.Association(Stopper(run, isUp: false).Uid, Stopper(run, isUp: true).Uid, "NPS", "FENHAVN");
            if (run + 3 < 8)
                cif.Association(Stopper(run, isUp: true).Uid, Stopper(run + 3, isUp: false).Uid, "NPS", "ALDRTON");
        }

        for (int run = 0; run < 4; run++)
        {
            cif.Association(Fast('F', run).Uid, Fast('G', run).Uid, "VVS", "DUNMERE", Weekdays);
            cif.Association(Fast('F', run).Uid, Fast('A', run).Uid, "NPS", "FENHAVN", Weekdays);
            cif.Association(Fast('G', run).Uid, Fast('D', run).Uid, "NPS", "GORSEND", Weekdays);
            cif.Association(Fast('A', run).Uid, Fast('D', run).Uid, "JJS", "DUNMERE", Weekdays);
            if (run + 2 < 4)
                cif.Association(Fast('A', run).Uid, Fast('F', run + 2).Uid, "NPS", "ALDRTON", Weekdays);
        }
    }

    // On 4 June the first train is cancelled, a bus replaces its return, and the last leaves five minutes later.
    private static void AddOthers(CifWriter cif)
    {
        cif.Schedule(new("E50001", "5F10") { Kind = "PEE" }, "ALDRSDG 0545", "ALDRTON 0551 @1");
        cif.Schedule(
            new("H60001", "") { Dates = Weekdays, Operator = "ZZ", Kind = "FB0", Traction = "D  1400" },
            "QUARRY 0945", "CALDRJN 0955", "DUNMERE 1002 @1", "FENHAVN 1018 @3");
        cif.Schedule(Stopper(0, isUp: false) with { Dates = CifDates.Only("300604", 'C') });
        cif.Schedule(
            Stopper(0, isUp: true) with { Dates = CifDates.Only("300604", 'O'), Kind = "5BR", Headcode = "0B00" },
            "FENHAVN 0640", "DUNMERE 0705-0706", "ALDRTON 0745");
        cif.Schedule(
            Stopper(7, isUp: true) with { Dates = CifDates.Only("300604", 'O') },
            Timed(UpStopper, (9 * Hour) + (35 * Minute)));
    }

    private static string[] Timed(string[] pattern, int start) => Array.ConvertAll(pattern, call =>
    {
        string[] words = call.Split(' ');
        var times = words[1].Split('-').Select(minutes =>
            CifWriter.Time(start + (int)(Minute * double.Parse(minutes, CultureInfo.InvariantCulture))));
        return string.Join(' ', [words[0], string.Join('-', times), .. words[2..]]);
    });
}
