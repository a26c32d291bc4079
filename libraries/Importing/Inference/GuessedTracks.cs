using RailOps.Importing.Evidence;
using static RailOps.Importing.Inference.Wording;

namespace RailOps.Importing.Inference;

/// <summary>
/// Guesses the number of tracks. On a double line trains meet anywhere, and on a single one at stations and a few
/// loops. In a regular timetable they always meet at the same places, so only a whole stretch can show which it is.
/// </summary>
internal sealed class GuessedTracks(Groundwork groundwork, Func<(int From, int To), SectionTraffic> trafficOn)
{
    /// <summary>A stretch ends where the number of trains changes by more than this share.</summary>
    private const double Change = 0.2;

    /// <summary>
    /// Trains a day, in both directions. With fewer than the first nothing can be told. Up to the second a line is
    /// single unless it shows otherwise, and up to the third it may be single with loops between its stations.
    /// </summary>
    private const int Telling = 12, Light = 40, Moderate = 60;

    /// <summary>
    /// The share of a single line's sections that may have a loop, with light and with moderate traffic.
    /// </summary>
    private const double LoopsIfLight = 0.4, LoopsIfModerate = 0.3;

    /// <summary>Where stations number their tracks up to this, the line has as many.</summary>
    private const string FourthTrack = "4";

    private static readonly Fact<int> QuietEnd =
        new(1, Basis.Guessed, "It is the last section of a quiet line, and no trains meet on it.", 0.6);

    private readonly Lines _lines = groundwork.Lines;

    public IEnumerable<((int From, int To) Section, Fact<int> Tracks)> All()
    {
        // A timetable that is this thin all over is more likely an extract than the whole of a railway's service.
        bool isTelling = _lines.Sections.Exists(section => trafficOn(section).Trains >= Telling);
        foreach (var stretch in Stretches())
        {
            var traffic = stretch.ConvertAll(section => trafficOn(section));
            bool leadsNowhere = IsEnd(stretch[0].From) || IsEnd(stretch[^1].To);
            var single = isTelling ? AsSingle(traffic, leadsNowhere) : null;
            bool isLight = isTelling && traffic.TrueForAll(section => section.Trains <= Light && section.IsQuiet);
            foreach (var (index, section) in stretch.Index())
            {
                bool isQuietEnd = isLight && stretch.Count > 2 && (IsEnd(section.From) || IsEnd(section.To))
                    && !traffic[index].IsMeetingPlace;
                yield return (section, Of(section, traffic[index], single ?? (isQuietEnd ? QuietEnd : null)));
            }
        }
    }

    // The result is null if the stretch seems to have several tracks.
    private static Fact<int>? AsSingle(List<SectionTraffic> stretch, bool leadsNowhere)
    {
        if (!stretch.TrueForAll(section => section.IsQuiet))
            return null;
        if (2 * stretch.Count(section => section.HasOneNamedTrack) > stretch.Count)
            return new(1, Basis.Guessed, "Trains name only one track at most stations of its line.", 0.2);
        int trains = stretch.Max(section => section.Trains);
        int meetings = stretch.Sum(section => section.Meetings);
        double loops = (double)stretch.Count(section => section.IsMeetingPlace) / stretch.Count;

        // On a short stretch of double track it may well be chance that trains never meet.
        bool isLong = leadsNowhere || 4 * stretch.Sum(section => section.RunningTime) >= stretch[0].Interval;
        bool isSingle = trains <= Light
            ? loops <= LoopsIfLight || 8 * meetings <= trains
            : isLong && ((meetings == 0 && loops <= 0.5) || (trains <= Moderate && loops <= LoopsIfModerate));
        string why = meetings == 0
            ? $"Its line has {Count(trains, "train")} a day, and none meets another between stations."
            : $"Its line has {Count(trains, "train")} a day, which meet only at stations and at a few places between.";
        return isSingle ? new(1, Basis.Guessed, why, meetings == 0 && isLong && trains >= Telling ? 0.3 : 0.5) : null;
    }

    private bool IsEnd(int station) => _lines.Neighbours(station).Count == 1;

    private Fact<int> Of((int From, int To) section, SectionTraffic traffic, Fact<int>? single)
    {
        if (traffic.IsQuiet && traffic.HasOneNamedTrack)
            return new(1, Basis.Read, "Trains of both directions name the same one track at each end.", 0.1);

        // Where only a few trains meet, that is at a loop, and the rules let just those trains pass there.
        if (single is not null && 4 * traffic.Meetings < Math.Max(8, traffic.Trains))
            return single;
        if (traffic.HasTrainsSideBySide)
            return new(4, Basis.Guessed, "Trains regularly run side by side.", 0.5);
        if (HasFourthTrack(section.From) && HasFourthTrack(section.To) && !traffic.IsQuiet)
            return new(4, Basis.Guessed, $"Trains name a track {FourthTrack} at both of its ends.", 0.4);
        if (traffic.Meetings > 0)
        {
            string why = $"Opposing trains meet on it {Count(traffic.Meetings, "time")} a day.";
            return new(2, Basis.Guessed, why, single is null && traffic.Trains > Light ? 0.1 : 0.5);
        }

        return traffic.IsQuiet
            ? new(2, Basis.Guessed, "No trains meet on it, but that may be chance.", 0.5)
            : new(2, Basis.Guessed, "It has too many trains for one track.", 0.2);
    }

    private bool HasFourthTrack(int station) => groundwork.NamedTracks[station].Contains(FourthTrack);

    private List<List<(int From, int To)>> Stretches()
    {
        List<List<(int From, int To)>> stretches = [];
        foreach (var section in _lines.Sections)
        {
            if (stretches is [.., [.., var last]] && last.To == section.From && _lines.Neighbours(last.To).Count == 2
                && AreAlike(trafficOn(last).Trains, trafficOn(section).Trains))
            {
                stretches[^1].Add(section);
            }
            else
            {
                stretches.Add([section]);
            }
        }

        return stretches;

        static bool AreAlike(int one, int other) => Math.Abs(one - other) <= Change * Math.Max(one, other);
    }
}
