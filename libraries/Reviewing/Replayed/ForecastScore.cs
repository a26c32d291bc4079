using RailOps.Learning;
using RailOps.Reviewing.Past;

namespace RailOps.Reviewing.Replayed;

/// <summary>How far some expected arrivals were out. Errors are mean absolute, in seconds.</summary>
/// <param name="Baseline">The error of taking each train's last delay to stay as it is.</param>
/// <param name="Held">The share of the arrivals that came within the stated range.</param>
/// <param name="Uncertainty">The mean seconds that this range reached either side, if any had one.</param>
public sealed record ForecastErrors(int Arrivals, double Error, double Baseline, double Held, double? Uncertainty);

/// <summary>Holds the expected arrivals of trains under way against what they then did.</summary>
public sealed class ForecastScore(SeenDay day)
{
    /// <summary>The seconds from one look at the expected times to the next.</summary>
    public const int Interval = 300;

    /// <summary>The seconds ahead between which the overall figure is taken.</summary>
    public const int Nearest = 300, Furthest = 3600;

    /// <summary>Nothing is scored that lay further ahead than this.</summary>
    public const int Horizon = 7200;

    private readonly List<Sample> _samples = [];

    /// <summary>How often an arrival had no expected time, because its train was to meet a closed place.</summary>
    public int Withheld { get; private set; }

    /// <summary>Null if there was nothing to score.</summary>
    public ForecastErrors? Overall => Ahead(Nearest, Furthest);

    /// <summary>The same for the trains that were already late.</summary>
    public ForecastErrors? OfLateTrains => Of(_samples.Where(one => one.WasLate && one.IsAhead(Nearest, Furthest)));

    /// <summary>For the arrivals that came more than so many seconds after the forecast, and at most so many.</summary>
    public ForecastErrors? Ahead(int least, int most) => Of(_samples.Where(sample => sample.IsAhead(least, most)));

    /// <summary>Scores what was expected at a moment of each train that had been seen, and was seen again.</summary>
    public void Add(int now, ExpectedTimes expected)
    {
        foreach (var events in day.Trains.Select(day.EventsOf))
        {
            int past = events.Count(id => day.TimeOf(id) <= now);
            if (past == 0)
                continue;
            int delay = day.DelayOf(events[past - 1]);
            foreach (int id in events.Skip(past).TakeWhile(id => day.TimeOf(id) <= now + Horizon)
                .Where(day.IsArrivalAtStop))
            {
                if (expected.IsKnown(id))
                    _samples.Add(SampleOf(id, now, delay, expected));
                else
                    Withheld++;
            }
        }
    }

    private static ForecastErrors? Of(IEnumerable<Sample> chosen)
    {
        var samples = chosen.ToList();
        return samples is [] ? null : new ForecastErrors(
            samples.Count,
            samples.Average(sample => sample.Error),
            samples.Average(sample => sample.BaselineError),
            samples.Average(sample => sample.Error <= sample.Uncertainty ? 1.0 : 0),
            samples.Average(sample => sample.Uncertainty));
    }

    // A time without an uncertainty is one that the tracker has assumed to be past. It counts as a miss.
    private Sample SampleOf(int id, int now, int lastDelay, ExpectedTimes expected) => new(day.TimeOf(id) - now)
    {
        Error = Math.Abs(expected.TimeOf(id) - day.TimeOf(id)),
        BaselineError = Math.Abs(lastDelay - day.DelayOf(id)),
        Uncertainty = expected.UncertaintyOf(id),
        WasLate = lastDelay >= Punctuality.Late,
    };

    private readonly record struct Sample(int SecondsAhead)
    {
        public int Error { get; init; }

        public int BaselineError { get; init; }

        public int? Uncertainty { get; init; }

        public bool WasLate { get; init; }

        public bool IsAhead(int least, int most) => SecondsAhead > least && SecondsAhead <= most;
    }
}
