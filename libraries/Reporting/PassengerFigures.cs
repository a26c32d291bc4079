using System.Text.Json.Serialization;
using RailOps.Model;
using RailOps.Passengers;
using static RailOps.Reporting.Words;

namespace RailOps.Reporting;

/// <summary>A train's fullest leg.</summary>
/// <param name="Usual">On the same leg by the timetable.</param>
public sealed record TrainLoad(string Train, string From, string To, int Passengers, int Usual);

/// <summary>What a plan does to the passengers who set out in a period, in whole people and hours.</summary>
/// <param name="Estimated">The demand was guessed from the timetable.</param>
/// <param name="Affected">Their journey by the timetable is broken, or ends three minutes late or more.</param>
/// <param name="ExtraGeneralisedHours">
/// Waiting counts double, a transfer as five minutes, and a rerouting as ten.
/// </param>
/// <param name="DelayHours">On the clock.</param>
/// <param name="Loads">The trains that gain the most passengers.</param>
public sealed record PassengerFigures(
    bool Estimated, string From, string Until, long Passengers, long Affected, double ExtraGeneralisedHours,
    double DelayHours,
    long Transfers, long ExtraTransfers, long Reroutings, long Stranded, long BusRides, TrainLoad[] Loads)
{
    private const int MostLoads = 20;

    /// <summary>The start and end of the period, as people read them.</summary>
    [JsonIgnore]
    public string Period { get; init; } = "";

    /// <summary>The other trains that gain passengers, for the report.</summary>
    [JsonIgnore]
    public TrainLoad[] LesserLoads { get; init; } = [];

    public static PassengerFigures Of(Impact impact, Day day)
    {
        TrainLoad[] loads =
        [
            .. CallIndex.Range(0, Math.Min(day.Rows.Length, impact.Loads.Length)).Where(row => Gain(row) >= 1)
                .GroupBy(row => day.Rows[row].Train)
                .Select(rows => rows.MaxBy(Gain)).OrderByDescending(Gain).Select(Load),
        ];
        return new(
            impact.IsEstimate, InFiles(impact.Period.From), InFiles(impact.Period.Until), Whole(impact.Passengers),
            Whole(impact.Affected), Hours(impact.ExtraGeneralised), Hours(impact.Delay), Whole(impact.Transfers),
            Whole(impact.ExtraTransfers), Whole(impact.Reroutings), Whole(impact.Stranded), Whole(impact.BusRides),
            [.. loads.Take(MostLoads)])
        {
            Period = $"{day.Clock.At(impact.Period.From)} to {day.Clock.At(impact.Period.Until)}",
            LesserLoads = [.. loads.Skip(MostLoads)],
        };

        TrainLoad Load(CallIndex row)
        {
            var (from, to) = day.IsReplaced(row)
                ? day.Railway.Timetable.ReplacedBy(day.DiversionOf(day.Rows[row].Train))
                : (row, row.Next);
            return new(
                day.IdAt(row), day.NameAt(from), day.NameAt(to), (int)Whole(impact.Loads[row]),
                (int)Whole(impact.UsualLoads[row]));
        }

        double Gain(CallIndex row) => impact.Loads[row] - impact.UsualLoads[row];

        static string InFiles(int seconds) => new ServiceTime(Math.Max(0, seconds)).ToString();

        static long Whole(double people) => (long)Math.Round(people);

        // Adding zero turns a negative zero into a plain one.
        static double Hours(double seconds) => Math.Round(seconds / 3600, 1) + 0.0;
    }

    public string Basis() =>
        $"{Number(Passengers)} set out from"
            + $" {Period}{(Estimated ? ", by an estimate from the timetable and not by counts" : "")}";

    /// <summary>The figures, each with its name, its value and a remark.</summary>
    public List<string[]> Rows() =>
        [
            ["Affected", Number(Affected), "their journey is broken, or 3 min late"],
            [
                "Extra generalised time", $"{Number(ExtraGeneralisedHours)} h",
                "waiting counts double, a transfer 5 min, a rerouting 10 min",
            ],
            ["Delay", $"{Number(DelayHours)} h", "on the clock"],
            [
                "Transfers",
                Number(Transfers),
                $"{Number(Math.Abs(ExtraTransfers))} {(ExtraTransfers < 0 ? "fewer" : "more")} than by the timetable",
            ],
            ["Reroutings", Number(Reroutings), "changes of plan under way"],
            ["Stranded", Number(Stranded), "no train or bus gets them there"],
            ["Rides by replacement bus", Number(BusRides), "buses are assumed, and not planned"],
        ];
}
