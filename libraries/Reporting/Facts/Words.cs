using System.Globalization;
using RailOps.Model;

namespace RailOps.Reporting;

/// <summary>Lengths of time, amounts and disruptions as a controller would say them.</summary>
public static class Words
{
    public static string Clock(int seconds) => new ServiceTime(Math.Max(0, seconds)).ToString();

    public static string Number(double value) => value.ToString("#,0.##", CultureInfo.InvariantCulture);

    public static string Percent(double share) => (100 * share).ToString("0.#", CultureInfo.InvariantCulture) + "%";

    public static string Count(int count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Writes a duration to the second below ten minutes, and to the nearest minute from there on.</summary>
    public static string Duration(double seconds)
    {
        long whole = (long)Math.Round(seconds);
        long minutes = (whole + 30) / 60;
        return whole is > 0 and < 60 ? $"{whole} s"
            : whole < 600 && whole % 60 != 0 ? $"{whole / 60} min {whole % 60} s"
            : minutes < 120 ? $"{minutes} min"
            : minutes % 60 == 0 ? $"{Number(minutes / 60)} h"
            : $"{Number(minutes / 60)} h {minutes % 60} min";
    }

    public static string Name(Disruption disruption, Railway railway)
    {
        string place = disruption.Closure(railway) is LineDisruption line
            ? $"{railway.NameOf(line.From)} – {railway.NameOf(line.To)}"
            : "";
        return disruption switch
        {
            StationClosure closure => $"{railway.NameOf(closure.Station)} closed",
            PlatformClosure closure => $"Platform {closure.Platform} at {railway.NameOf(closure.Station)} closed",
            TrainFailure { OnTheLine: true } failure =>
                $"Train {railway.NameOfTrain(failure.Train)} failed on the line {place}",
            TrainFailure failure =>
                $"Train {railway.NameOfTrain(failure.Train)} failed at {railway.NameOf(failure.Station)}",
            SpeedRestriction slow => $"{place} slowed by {Duration(slow.ExtraSeconds)} a leg",
            Blockade { Track: { } track } => $"Track {track} of {place} closed",
            Blockade { TracksLeft: > 0 and var tracks } => $"{place} down to {Count(tracks, "track")}",
            _ => $"{place} blocked",
        };
    }

    /// <summary>The same text with a capital letter.</summary>
    public static string Sentence(string text) => text == "" ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>Counts duties, whose plural is not that of other nouns.</summary>
    public static string Duties(int count, string adjective) =>
        $"{Number(count)} {adjective} {(count == 1 ? "duty" : "duties")}";

    /// <summary>Says that a duty works some legs or, for a forbidden pin, that it does not.</summary>
    public static string Describe(CrewPin pin, Railway railway) =>
        $"duty {pin.Duty} {(pin.Forbidden ? "does not work" : "works")} {railway.NameOfTrain(pin.Legs.Train)}"
        + $" from {railway.NameOf(pin.Legs.From)} to {railway.NameOf(pin.Legs.To)}";

    /// <summary>Such as "Ash, Birch and Cedar".</summary>
    public static string List(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";
}
