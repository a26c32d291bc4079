using RailOps.Tests.Checking;

namespace RailOps.Tests.Room;

/// <summary>The tiny line with a second way from Aston to Cole, by Elm, and with numbers for its trains.</summary>
internal static class Ring
{
    public static Railway Railway { get; } = new(
        "Ring",
        [.. TinyLine.Line.Stations, new Station("E") { Name = "Elm" }],
        [.. TinyLine.Line.Sections, new Section("A", "E"), new Section("E", "C")],
        [.. TinyLine.Line.Trains.Select((train, place) => train with { Name = $"{4701 + place}" })]);
}
