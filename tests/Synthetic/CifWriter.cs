namespace RailOps.Synthetic;

/// <summary>The dates of a schedule or an association, as CIF writes them.</summary>
/// <param name="Plan">The STP indicator.</param>
public sealed record CifDates(string From, string To, string Days = "1111111", char Plan = 'P')
{
    public static CifDates Year { get; } = new("300101", "301231");

    public static CifDates Only(string date, char plan) => new(date, date, Plan: plan);
}

/// <summary>What a schedule says of its train.</summary>
public sealed record CifTrain(string Uid, string Headcode)
{
    public CifDates Dates { get; init; } = CifDates.Year;

    public string Operator { get; init; } = "ZA";

    /// <summary>The status and the category, such as POO for a stopping train and BBR for a bus.</summary>
    public string Kind { get; init; } = "POO";

    /// <summary>The power type and the timing load.</summary>
    public string Traction { get; init; } = "EMU321";

    public string Characteristics { get; init; } = "";

    public char BankHoliday { get; init; } = ' ';

    public char Transaction { get; init; } = 'N';
}

/// <summary>Writes a timetable in the fixed columns of CIF.</summary>
public sealed class CifWriter(TextWriter output)
{
    public CifWriter Header(string reference = "DFROC1A", string? follows = null) => Record(
        (1, "HDTPS.UDFROC1.PD300101"), (23, "0101302200"), (33, reference), (40, follows ?? ""),
        (47, follows is null ? "FA" : "UA"), (49, "010130311230"));

    public CifWriter Trailer() => Record((1, "ZZ"));

    public CifWriter Location(string tiploc, string name, string stanox = "", string crs = "") =>
        Record((1, "TI"), (3, tiploc), (19, name), (45, stanox.PadLeft(5, '0')), (54, crs));

    /// <summary>A record of the list of stations, with its grid position in hundreds of metres.</summary>
    public CifWriter Station(string tiploc, string name, string crs, int east, int north, char interchange = '1') =>
        Record(
            (1, "A"), (6, name), (36, $"{interchange}{tiploc}"), (44, crs), (50, crs), (53, $"{10_000 + east}"),
            (59, $"{60_000 + north}"), (65, "5"));

    /// <param name="kind">The category and the date indicator, such as JJS.</param>
    /// <param name="tiploc">May be followed, after its seven columns, by the main train's suffix.</param>
    public CifWriter Association(string main, string other, string kind, string tiploc, CifDates? dates = null) =>
        Record(
            (1, $"AAN{main}{other}"), (16, Period(dates ?? CifDates.Year)), (35, kind), (38, tiploc), (47, "TP"),
            (80, $"{(dates ?? CifDates.Year).Plan}"));

    /// <param name="calls">
    /// Each a TIPLOC and a time, or two with a dash between for a stop. Then may come a platform as @2, a line as =FL
    /// and activities as +RM. An underscore is a space. A cancellation has no calls.
    /// </param>
    public CifWriter Schedule(CifTrain train, params string[] calls)
    {
        Record(
            (1, $"BS{train.Transaction}{train.Uid}"), (10, Period(train.Dates)), (29, $"{train.BankHoliday}"),
            (30, train.Kind), (33, train.Headcode), (51, train.Traction), (61, train.Characteristics),
            (80, $"{train.Dates.Plan}"));
        if (calls.Length > 0)
            Record((1, "BX"), (12, $"{train.Operator}Y"));
        foreach (var (index, call) in calls.Index())
            Call([.. call.Split(' ').Select(word => word.Replace('_', ' '))], index, calls.Length);
        return this;
    }

    /// <summary>A time of day as CIF has it.</summary>
    public static string Time(int seconds) =>
        $"{seconds / 3600 % 24:00}{seconds / 60 % 60:00}{(seconds % 60 >= 30 ? "H" : "")}";

    private static string Period(CifDates dates) => $"{dates.From}{dates.To}{dates.Days}";

    private void Call(string[] words, int index, int count)
    {
        string[] times = words[1].Split('-');
        string platform = Marked('@') ?? "";
        string line = Marked('=') ?? "";
        string activities = Marked('+') ?? (index == 0 ? "TB" : index == count - 1 ? "TF" : times is [_] ? "" : "T");
        if (index == 0)
            Record((1, $"LO{words[0]}"), (11, times[0]), (20, platform), (23, line), (30, activities));
        else if (index == count - 1)
            Record((1, $"LT{words[0]}"), (11, times[0]), (20, platform), (26, activities));
        else if (times is [var arrival, var departure])
            Record((1, $"LI{words[0]}"), (11, arrival), (16, departure), (34, platform), (37, line), (43, activities));
        else
            Record((1, $"LI{words[0]}"), (21, times[0]), (34, platform), (37, line), (43, activities));

        string? Marked(char mark) => Array.Find(words, word => word[0] == mark)?[1..];
    }

    private CifWriter Record(params ReadOnlySpan<(int Column, string Text)> fields)
    {
        Span<char> record = stackalloc char[80];
        record.Fill(' ');
        foreach (var (column, text) in fields)
            text.CopyTo(record[(column - 1)..]);
        output.Write(record);
        output.Write('\n');
        return this;
    }
}
