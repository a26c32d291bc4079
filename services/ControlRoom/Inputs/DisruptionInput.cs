using RailOps.Contracts;
using RailOps.Formats;

namespace RailOps.ControlRoom.Inputs;

/// <summary>A disruption as a controller types it. The types and their keys are those of a scenario file.</summary>
/// <param name="After">
/// For a train that has failed on the line. Without this or a station, it is where it was last reported.
/// </param>
/// <param name="LeavesService">The unit of a failed train does no more work once it can be moved.</param>
/// <param name="Start">Now, if absent.</param>
/// <param name="Until">The expected end. Without it, the predictor's.</param>
internal sealed record DisruptionInput(
    DisruptionType Type, string? From = null, string? To = null, string[]? Via = null, int? TracksLeft = null,
    int? Track = null,
    int? ExtraSeconds = null, string? Station = null, string? Platform = null, string? Train = null,
    string? After = null,
    string? Start = null, string? Until = null, string? Cause = null, Dictionary<string, string>? Factors = null,
    bool LeavesService = false)
{
    /// <summary>Makes a declaration, with names as they were typed.</summary>
    public Declaration ToDeclaration(TypedTimes times)
    {
        StrayKeys.Refuse(this, Type, ScenarioReader.KeysOf(Type).Concat(["until", "cause", "factors"]));
        var from = From ?? "";
        var to = To ?? "";
        var via = Via ?? [];
        var station = Station ?? "";
        var line = new BlockedLine
        {
            From = from,
            To = to,
            Via = { via.Select(name => name ?? "") },
            HoldInside = true,
        };
        (line.TracksLeft, line.ClosedTrack) = Type == DisruptionType.TrackClosure
            ? (0, Needed(Track, "track"))
            : (TracksLeft ?? 0, 0);
        Declaration declared = Type switch
        {
            DisruptionType.Blockade or DisruptionType.TrackClosure => new() { Blockade = line },
            DisruptionType.SpeedRestriction => new()
            {
                SpeedRestriction = new()
                {
                    From = from,
                    To = to,
                    Via = { line.Via },
                    ExtraSeconds = Needed(ExtraSeconds, "extraSeconds"),
                },
            },
            DisruptionType.StationClosure => new() { StationClosure = new() { Station = station } },
            DisruptionType.PlatformClosure =>
                new() { PlatformClosure = new() { Station = station, Platform = Platform ?? "" } },
            _ => new()
            {
                FailedTrain = new()
                {
                    Train = new() { Id = Train ?? "" },
                    Station = After ?? station,
                    OnTheLine = After is not null,
                    Platform = Platform ?? "",
                    Track = Track ?? 0,
                    LeavesService = LeavesService,
                },
            },
        };
        declared.Id = Guid.NewGuid().ToString("N")[..8];
        declared.UnlessDeclared = true;
        declared.Cause = Cause?.Trim() ?? "";
        declared.Factors.Add(Factors?.ToDictionary(factor => factor.Key, factor => factor.Value ?? "") ?? []);
        declared.Start = Start is null ? null : times.Start(Start, "start");
        declared.EstimatedEnd = Until is null ? null : times.End(Until, "until", declared.Start);
        return declared;
    }

    private static int Needed(int? value, string field) =>
        value > 0 ? value.Value : throw ProblemException.Invalid(field, "give a number above 0");
}
