using System.ComponentModel;

namespace RailOps.Formats;

/// <summary>A kind of file and the version of it that this program reads and writes.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record FileFormat(string Kind, int Version)
{
    public static readonly FileFormat Railway = new("railway", 1);
    public static readonly FileFormat Scenario = new("scenario", 1);
    public static readonly FileFormat Plan = new("plan", 1);
    public static readonly FileFormat Overrides = new("overrides", 1);
    public static readonly FileFormat Forecast = new("forecast", 1);
    public static readonly FileFormat Learned = new("learned", 1);
    public static readonly FileFormat Contingency = new("contingency", 1);
    public static readonly FileFormat ContingencyPlans = new("contingency-plans", 1);
    public static readonly FileFormat CrewRules = new("crew-rules", 1);
    public static readonly FileFormat Roster = new("roster", 1);

    public string Tag => Prefix + Version;

    private string Prefix => $"railops.{Kind}/";

    /// <summary>Refuses a file that says it is something else. One that says nothing is taken on trust.</summary>
    public void Require(Node root)
    {
        if (!root.IsObject)
            throw root.Error($"a {Kind} file holds one object, in {{ }}");
        if (root.Member("format") is { IsNull: false } format && Objection(format.Text()) is { } objection)
            throw format.Error(objection);
    }

    public bool IsNewer(string tag) =>
        tag.StartsWith(Prefix, StringComparison.Ordinal) && int.TryParse(tag.AsSpan(Prefix.Length), out int given)
            && given > Version;

    /// <summary>Why a file with this tag cannot be read as this format; null if it can.</summary>
    public string? Objection(string tag)
    {
        tag = tag.Trim().ToLowerInvariant();
        if (tag == Tag)
            return null;
        if (IsNewer(tag))
            return $"{Names.Quote(tag)} needs a newer RailOps; this one reads '{Tag}'";
        var found = Array.Find(
            [Railway, Scenario, Plan, Overrides, Forecast, Learned, CrewRules, Roster], other =>
                tag.StartsWith(other.Prefix, StringComparison.Ordinal));
        return found is not null && found != this
            ? $"this is a {found.Kind} file, but a {Kind} file is needed here"
            : $"the format must be '{Tag}', not {Names.Quote(tag)}";
    }
}
