namespace RailOps.Importing.Timetables;

/// <param name="Mode">Such as rail or metro.</param>
public sealed record Route(string Id, string Line, string Agency, string Mode)
{
    public bool IsBus => Mode == "bus";
}
