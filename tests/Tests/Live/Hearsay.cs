using Google.Protobuf;
using RailOps.Contracts;
using RailOps.Synthetic;
using static RailOps.Tests.Live.Rig;
using Kind = RailOps.Contracts.TrainReport.Types.Kind;
using PinKind = RailOps.Contracts.StandingPin.Types.Kind;

namespace RailOps.Tests.Live;

/// <summary>Things that a feed or a person might say of the trains that are about at a time, true or not.</summary>
internal sealed class Hearsay(Random random)
{
    private const int Day = 86_400;

    private readonly List<string> _altered = [];
    private readonly List<string> _declared = [];
    private int _count;

    /// <param name="now">In seconds from the start of the first day.</param>
    public IMessage Draw(Railway railway, int now)
    {
        var about = railway.Trains.OrderBy(one => one.Calls.Min(call => Math.Abs(DueAt(call) - (now % Day))))
            .Take(10).ToList();
        var train = random.Pick(about);
        var other = random.Pick(about);
        int place = random.Next(train.Calls.Count - 1);
        var call = train.Calls[place];
        var next = train.Calls[place + 1];
        var platforms = railway.FindStation(call.Station)!.Platforms;
        string platform = platforms.Count > 0 ? random.Pick(platforms).Id : "";
        int midnight = now / Day * Day;
        return random.Next(14) switch
        {
            0 => Altered(Cancellation(train)),
            1 => Altered(
                Update(
                    train.Id,
                    [.. train.Calls.Skip(place).Take(random.Between(1, 3)).Select(one => Unserved(one.Station))])),
            2 or 3 when _altered.Count > 0 => Update(random.Pick(_altered)),
            4 => Altered(
                Update(train.Id, Forecast(call, midnight + random.OneOf(60, 300, 1800, 7200, 40_000), platform))),
            5 => Copy(train, midnight + random.Minutes(0, 20)),
            6 or 7 => new Instruction { Pin = Pin(train, other, call, next, platform) },
            8 => Declaration(train, call, next, platform, now),
            9 when _declared.Count > 0 => new Clearance { Id = random.Pick(_declared) },
            10 when _declared.Count > 0 => new Instruction
            {
                Inside = new()
                {
                    Disruption = random.Pick(_declared),
                    Train = Run(train),
                    Trapped = random.Chance(0.7),
                },
            },
            _ => Report(
                random.OneOf(Kind.Arrived, Kind.Departed, Kind.Passed, Kind.Platform), train.Id,
                random.OneOf(call, next).Station,
                Clock(now - random.OneOf(0, 0, 200, 900)), random.OneOf("", platform)),
        };
    }

    public static string Clock(int seconds) => $"{seconds / 3600}:{seconds / 60 % 60}:{seconds % 60}";

    private static int DueAt(TrainCall call) => (call.Departure ?? call.Arrival)!.Value.Seconds;

    private static TrainRun Run(Train train) => new() { Id = train.Id };

    private static CallUpdate Forecast(TrainCall call, int shift, string platform) => new()
    {
        Station = call.Station,
        Arrival = call.Arrival is { } arrival ? At(Clock(arrival.Seconds + shift)) : null,
        Departure = call.Departure is { } departure ? At(Clock(departure.Seconds + shift)) : null,
        Platform = platform,
    };

    private TrainUpdate Altered(TrainUpdate update)
    {
        _altered.Add(update.Train.Id);
        return update;
    }

    private AddedTrain Copy(Train train, int shift) =>
        new()
        {
            Train = new() { Id = $"extra{_count++}" },
            Calls = { train.Calls.Select(call => Forecast(call, shift, "")) },
        };

    private StandingPin Pin(Train train, Train other, TrainCall call, TrainCall next, string platform)
    {
        var kind = random.OneOf(
            PinKind.Cancellation, PinKind.Cancellation, PinKind.Platform, PinKind.Turn, PinKind.Order, PinKind.Track);
        return new()
        {
            Id = $"pin{_count++}",
            Kind = kind,
            Forbidden = random.Chance(0.3),
            Train = Run(train),
            Other = kind is PinKind.Turn or PinKind.Order ? Run(other) : null,
            Station = call.Station,
            ToStation = kind == PinKind.Cancellation ? next.Station : "",
            Platform = kind == PinKind.Platform ? platform : "",
            Track = kind == PinKind.Track ? random.Between(1, 2) : 0,
        };
    }

    private Declaration Declaration(Train train, TrainCall call, TrainCall next, string platform, int now)
    {
        _declared.Add($"trouble{_count++}");
        var declared = new Declaration { Id = _declared[^1], EstimatedEnd = At(Clock(now + random.Minutes(5, 90))) };
        return random.Next(5) switch
        {
            0 => new(declared) { FailedTrain = new() { Train = Run(train) } },
            1 => new(declared) { StationClosure = new() { Station = call.Station } },
            2 => new(declared) { PlatformClosure = new() { Station = call.Station, Platform = platform } },
            _ => new(declared)
            {
                Blockade =
                    new()
                    {
                        From = call.Station,
                        To = next.Station,
                        TracksLeft = random.OneOf(0, 0, 1),
                        HoldInside = random.Chance(0.5),
                    },
            },
        };
    }
}
