using RailOps.Model;

namespace RailOps.Synthetic;

/// <summary>
/// The sample's through trains between Westhaven and Southsands. Each is a portion that sets out with one intercity,
/// crosses the heath on its own, and joins the other intercity there.
/// </summary>
internal static class SamplePortions
{
    /// <summary>A unit's round trip takes six half hours, so two units can work every third.</summary>
    private const int EveryNth = 3;

    /// <param name="heath">Has a path every half hour for the part that a portion runs alone.</param>
    public static IEnumerable<Train> Trains(SampleLine heath, List<Train> others)
    {
        var outward = heath.Direction(back: false).Skip(2).Where((_, slot) => slot % EveryNth == 0);
        var back = heath.Direction(back: true).Skip(1).Where((_, slot) => slot % EveryNth == 0);
        List<Train> portions =
        [
            .. outward.Select(alone =>
                Through(alone, Host(alone, "IC1", first: true), Host(alone, "IC2", first: false))),
            .. back.Select(alone => Through(alone, Host(alone, "IC2", first: true), Host(alone, "IC1", first: false))),
        ];
        return portions.OrderBy(portion => portion.Id, StringComparer.Ordinal).Select(Turned);

        // The portion stays coupled while it turns, so it forms the one that leaves with its host's next train.
        Train Turned(Train portion)
        {
            string? next = others.Single(train => train.Id == portion.Couplings[^1].With).Next;
            return portion with { Next = portions.Find(other => other.Couplings[0].With == next)?.Id };
        }

        // The hosts are the last train of one line before the portion leaves, and the first of the other after it
        // comes.
        Train Host(Train alone, string line, bool first)
        {
            var sameWay = others.Where(train => train.Line == line && IsOutward(train) == IsOutward(alone));
            return first
                ? sameWay.Last(train => CallAt(train, alone.Calls[0]).Departure < alone.Calls[0].Departure)
                : sameWay.First(train => CallAt(train, alone.Calls[^1]).Arrival > alone.Calls[^1].Arrival);
        }
    }

    private static bool IsOutward(Train train) => (train.Id[^1] - '0') % 2 == 1;

    private static TrainCall CallAt(Train train, TrainCall same) =>
        train.Calls.Single(call => call.Station == same.Station);

    private static Train Through(Train alone, Train first, Train second)
    {
        var divides = CallAt(first, alone.Calls[0]);
        var joins = CallAt(second, alone.Calls[^1]);
        return alone with
        {
            Calls =
            [
                .. first.Calls.TakeWhile(call => call != divides),
                divides with { Departure = alone.Calls[0].Departure },
                .. alone.Calls.Skip(1).SkipLast(1),
                joins with { Arrival = alone.Calls[^1].Arrival },
                .. second.Calls.SkipWhile(call => call != joins).Skip(1),
            ],
            Couplings =
            [
                new(first.Id, first.Calls[0].Station, divides.Station),
                new(second.Id, joins.Station, second.Calls[^1].Station),
            ],
        };
    }
}
