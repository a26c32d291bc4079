namespace RailOps.ControlRoom.Inputs;

/// <summary>A request that cannot be met. The message is for a controller.</summary>
/// <param name="field">The key of the request that is at fault, if one is.</param>
internal sealed class ProblemException(int status, string cause, string field = "")
    : Exception(field == "" ? cause : $"{field}: {cause}")
{
    public int Status => status;

    public string Cause => cause;

    public string Field { get; } = field;

    public static ProblemException Invalid(string field, string cause) => new(400, cause, field);

    public static ProblemException Missing(string cause) => new(404, cause);

    public static ProblemException Conflict(string cause) => new(409, cause);

    public static ProblemException Unavailable(string cause) => new(503, cause);
}
