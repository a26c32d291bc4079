namespace RailOps.Ras;

/// <summary>A course at a node in a solution. At its first and last, both times are the same.</summary>
public readonly record struct Visit(int Number, string Node, int Arrival, int Departure, string Track, bool Stops);

public sealed record CourseRun(string Course, Visit[] Visits);

/// <summary>The day of one train set.</summary>
public sealed record Duty(string Id, string[] Courses);

/// <summary>The whole day, the past included. A course that is not among the runs is cancelled.</summary>
public sealed record Solution(IReadOnlyList<CourseRun> Runs, IReadOnlyList<Duty> Duties);
