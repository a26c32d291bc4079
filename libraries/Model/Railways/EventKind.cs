namespace RailOps.Model;

public enum EventKind
{
    Arrival,
    Departure,
}
