using System.Collections.Concurrent;
using RailOps.Model;

namespace RailOps.Operations;

/// <summary>
/// A roster on the clocks of operating days. Round midnight a day counts from the start of the day before, so all its
/// times are later. Each is built once, however often the day's paths and added trains change.
/// </summary>
internal sealed class ShiftedRosters(Roster planned)
{
    private readonly ConcurrentDictionary<int, Lazy<Roster>> _bySeconds = [];

    public Roster By(int seconds) =>
        seconds == 0 ? planned : _bySeconds.GetOrAdd(seconds, _ => new(() => Shifted(seconds))).Value;

    private static Duty Shifted(Duty duty, int seconds) => duty with
    {
        Start = duty.Start + seconds,
        End = duty.End + seconds,
        Parts =
        [
            .. duty.Parts.Select(part =>
                part.Kind == DutyPartKind.Taxi ? part with { Leaves = part.Leaves + seconds } : part),
        ],
    };

    private Roster Shifted(int seconds) => new(
        planned.Railway.With([.. planned.Railway.Trains.Select(train => DayComposition.Shifted(train, seconds))]),
        [.. planned.Duties.Select(duty => Shifted(duty, seconds))],
        planned.Rules);
}
