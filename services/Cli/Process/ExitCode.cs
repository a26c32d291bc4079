namespace RailOps.Cli;

/// <summary>Scripts rely on these numbers.</summary>
internal enum ExitCode
{
    Done = 0,
    NoValidPlan = 1,
    BadInput = 2,

    /// <summary>A fault in RailOps itself.</summary>
    Fault = 70,
}
