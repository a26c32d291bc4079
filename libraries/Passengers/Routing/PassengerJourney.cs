using System.Runtime.CompilerServices;

namespace RailOps.Passengers;

/// <summary>A ride on one vehicle, between two calls.</summary>
internal readonly record struct Ride(int Board, int Alight);

[InlineArray(PassengerWeights.MostTransfers + 1)]
internal struct Rides
{
    private Ride _first;
}

/// <summary>A way to a destination. It is a value, since a national assignment makes millions.</summary>
internal struct PassengerJourney
{
    public Rides Rides;
    public int Count;
    public int Departure;
    public int Arrival;

    /// <summary>The journey's generalised time from its departure on.</summary>
    public int Cost;

    /// <summary>A figure for comparing journeys that somebody could wait for from the same moment.</summary>
    public readonly long Rank => ((long)PassengerWeights.Waiting * Departure) + Cost;
}
