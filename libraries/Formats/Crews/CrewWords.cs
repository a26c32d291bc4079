using RailOps.Model;

namespace RailOps.Formats;

/// <summary>What a person does during an event of a duty.</summary>
internal enum Activity
{
    Work,
    Ride,

    /// <summary>A journey by road or on foot.</summary>
    Taxi,
    StandBy,

    /// <summary>Signing on or off, or a break.</summary>
    Off,

    /// <summary>Work that is not on a train of the timetable, such as shunting or training.</summary>
    Other,
}

/// <summary>Reads the free text in which railways name jobs and activities.</summary>
/// <param name="roles">The railway's own words for jobs, each with the role that it means.</param>
/// <param name="activities">Its own words for activities.</param>
internal sealed class CrewWords(
    IReadOnlyDictionary<string, string> roles, IReadOnlyDictionary<string, Activity> activities)
{
    private static readonly string[] Drivers =
        ["driver", "drivers", "operator", "engineer", "engineman", "motorman", "motorperson", "machinist"];

    // With one of these words, a job is not that of a train's driver.
    private static readonly string[] NoDrivers = ["assistant", "trainee", "student", "bus", "taxi", "door"];

    private static readonly Dictionary<Activity, string[]> Usual = new()
    {
        [Activity.Work] =
            ["work", "working", "drive", "driving", "driver", "operate", "operator", "train", "trip", "conductor"],
        [Activity.Ride] =
        [
            "ride", "riding", "passenger", "pass", "pass ride", "passenger ride", "as passenger", "ride as passenger",
            "riding as passenger", "travel", "travel as passenger", "deadhead", "deadheading", "positioning",
        ],
        [Activity.Taxi] = ["taxi", "walk", "car", "van", "bus", "road", "shuttle"],
        [Activity.StandBy] =
            ["stand-by", "spare", "reserve", "cover", "extra board", "protect", "on call", "run as directed"],
        [Activity.Off] =
        [
            "sign-on", "sign-in", "sign-off", "sign-out", "book on", "book off", "report", "report time", "start",
            "end", "break", "meal", "meal break", "lunch",
        ],
    };

    private static readonly Dictionary<string, Activity> UsualByKey =
        Usual.SelectMany(entry => entry.Value, (entry, word) => (Key(word), entry.Key)).ToDictionary();

    private readonly ILookup<string, string> _roles = roles.ToLookup(own => Key(own.Key), own => Plain(own.Value));
    private readonly ILookup<string, Activity> _activities = activities.ToLookup(own => Key(own.Key), own => own.Value);

    /// <summary>The role that a job means. No job at all is a driver's.</summary>
    public string RoleOf(string job)
    {
        if (_roles[Key(job)].FirstOrDefault() is { } own)
            return own;
        string[] words = Plain(job).Split(' ', '-', '_', '/');
        bool drives = words.Any(Drivers.Contains) && !words.Any(NoDrivers.Contains);
        return drives || words is [""] ? Duty.Driver : Plain(job);
    }

    /// <summary>The activity that a text names, or null if it is no word that is known.</summary>
    public Activity? ActivityOf(string text) => _activities.Contains(Key(text)) ? _activities[Key(text)].First()
        : UsualByKey.TryGetValue(Key(text), out var usual) ? usual
        : null;

    private static string Plain(string text) =>
        string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).ToLowerInvariant();

    private static string Key(string text) => string.Concat(text.Where(char.IsLetterOrDigit)).ToUpperInvariant();
}
