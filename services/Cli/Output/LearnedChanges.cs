using RailOps.Learning;
using RailOps.Model;
using RailOps.Reporting;
using static RailOps.Reporting.Words;

namespace RailOps.Cli.Output;

/// <summary>Says what learning has changed, by comparing one day's railway with and without it.</summary>
internal sealed class LearnedChanges(Railway before, Railway after, LearnedRailway learned)
{
    private const int MostListed = 5;

    public IEnumerable<string> All => Groups().SelectMany(group => group.Changes);

    public IEnumerable<SummaryLine> Summary()
    {
        yield return new("Expected times", Tone.Heading);
        foreach (string line in ExpectedTimes())
            yield return new($"  {line}");
        foreach (var (title, changes) in Groups().Where(group => group.Changes.Count > 0))
        {
            yield return new($"{title} ({Number(changes.Count)})", Tone.Heading);
            foreach (string change in changes.Take(MostListed))
                yield return new($"  {change}");
            if (changes.Count > MostListed)
                yield return new($"  and {Number(changes.Count - MostListed)} more, all in --json", Tone.Quiet);
        }
    }

    private IEnumerable<(string Title, List<string> Changes)> Groups() =>
    [
        ("Rules", [.. Rules()]),
        ("Tracks", [.. Tracks()]),
        ("Headways", [.. Headways()]),
        ("Platforms", [.. Platforms()]),
        ("Unit links", [.. Links()]),
    ];

    private IEnumerable<string> ExpectedTimes()
    {
        var legs = learned.Times.Legs;
        yield return $"The usual length of {Count(legs.Sum(leg => leg.LongerRuns.Count), "run")} and"
            + $" {Count(legs.Sum(leg => leg.LongerDwells.Count), "dwell")}, and the usual delay of"
            + $" {Count(legs.Sum(leg => leg.ArrivalDelays.Count), "arrival")}";
        if (learned.Accuracy is { Arrivals: > 0 } tried)
        {
            yield return $"On days left out in turn, arrivals 5 to 60 min ahead were {tried.Error} s off, against"
                + $" {tried.BaselineError} s if each delay is taken to stay";
        }
    }

    private IEnumerable<string> Rules()
    {
        var timed = after.Timetable.Rows.Where(row => row is { IsLast: false, Call.MinRun: not null }).ToList();
        double planned = timed.Sum(row => (double)row.PlannedRun);
        if (planned > 0)
        {
            double slack = 1 - (timed.Sum(row => (double)Math.Min(row.PlannedRun, row.Call.MinRun!.Value)) / planned);
            int without = timed.Count(row => row.Call.MinRun >= row.PlannedRun);
            yield return $"On {Count(timed.Count, "leg")} a late train makes up {Percent(slack)} of its running time,"
                + $" and on {Number(without)} of them nothing";
        }

        int gap = Policy.UsualFor(after).PlatformGap;
        if (Policy.UsualFor(before).PlatformGap is var guessed && guessed != gap)
            yield return $"Trains follow each other into a platform after {gap} s, not {guessed}";
        if (learned.Accuracy.TrainError > 0)
        {
            yield return "Without a disruption, a turn or another platform is advised only if it saves"
                + $" {Duration(learned.Accuracy.TrainError)} of arrival delay, by which one train's sum may be off";
        }
    }

    private IEnumerable<string> Tracks() =>
        from correction in learned.Corrections.Sections
        where correction.LeastTracks is not null
        let was = SectionOf(before, correction)
        let now = SectionOf(after, correction)
        where was.Tracks != now.Tracks
        select $"{NameOf(correction)}: {now.Tracks} tracks, not {was.Tracks}. {correction.Why}";

    private IEnumerable<string> Headways() =>
        from correction in learned.Corrections.Sections
        where correction.Headway is not null
        let now = SectionOf(after, correction)
        where SectionOf(before, correction).Headway != now.Headway
        select $"{NameOf(correction)}: {now.Headway} s. {correction.Why}";

    private IEnumerable<string> Platforms() =>
        from station in after.Stations
        let was = before.FindStation(station.Id)?.Platforms.Count
        where was != station.Platforms.Count
        let why = learned.Corrections.Stations.FirstOrDefault(correction => correction.Station == station.Id)?.Why
        select $"{station.Name}: {station.Platforms.Count}, not {was}. {why ?? "The other changes call for that."}";

    private IEnumerable<string> Links() =>
        from train in before.Trains
        let next = after.FindTrain(train.Id)?.Next
        where train.Next is not null && train.Next != next
        select $"{before.NameOf(train.Calls[^1].Station)}: {before.NameOfTrain(train.Id)} does not form"
            + $" {before.NameOfTrain(train.Next!)}{(next is null ? "" : $", but perhaps {after.NameOfTrain(next)}")}";

    private static Section SectionOf(Railway railway, SectionCorrection correction) => railway.Sections[
        railway.Network.SectionBetween(
            railway.Network.Find(correction.From, "from"), railway.Network.Find(correction.To, "to"))];

    private string NameOf(SectionCorrection section) => $"{before.NameOf(section.From)} – {before.NameOf(section.To)}";
}
