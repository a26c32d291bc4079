using RailOps.Contracts;
using RailOps.Contracts.Store;
using RailOps.Model;
using RailOps.Operations;
using RailOps.Rescheduling.Pinning;

namespace RailOps.ZonePartitioner;

/// <summary>
/// Gives up one thing after another in a step's brief until there is a plan: notice, pins, and then trains.
/// </summary>
internal sealed class Fallbacks(Situation situation, StepBrief brief)
{
    private readonly StrandedTrains _stranded = new(situation, brief.Stranded);

    // These are the pins of trains that are not stuck, which are set aside as an experiment. The list is null until
    // that has been tried.
    private List<BrokenPin>? _bystanders;

    /// <summary>
    /// Gives up the next thing that may stand in a plan's way. Returns false if there is nothing left to give up.
    /// </summary>
    /// <param name="stuck">The trains at which the search or the checker has failed.</param>
    /// <param name="contradiction">Of the pins, if there is a plain one.</param>
    public bool Next(IReadOnlyList<TrainIndex> stuck, Contradiction? contradiction)
    {
        var standing = situation.Pins
            .ExceptBy(brief.BrokenPins.Select(broken => broken.Id), entry => entry.Id).ToList();
        if (standing.FindAll(entry => contradiction?.Pins.Contains(entry.Pin) == true) is [var oldest, ..])
            return Break([new() { Id = oldest.Id, Cause = contradiction!.Message }]);
        if (!brief.Waived)
        {
            brief.Waived = true;
            return true;
        }

        if (PinBreaking.Involving(situation, standing, stuck) is [_, ..] involved)
            return Break(involved);
        if (_bystanders is null && standing.Count > 0)
        {
            _bystanders = standing.ConvertAll(entry => PinBreaking.WithoutPlan(situation, entry));
            brief.BrokenPins.AddRange(_bystanders);
            return true;
        }

        _bystanders?.ForEach(pin => brief.BrokenPins.Remove(pin));
        _bystanders?.Clear();
        return _stranded.Widen(stuck);
    }

    // Without these pins, notice may be possible again.
    private bool Break(IEnumerable<BrokenPin> pins)
    {
        brief.BrokenPins.AddRange(pins);
        brief.Waived = false;
        return true;
    }
}
