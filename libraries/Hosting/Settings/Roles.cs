using System.Security.Claims;

namespace RailOps.Hosting;

/// <summary>What a caller may do. Each is also the name of the policy that asks for it.</summary>
public static class Roles
{
    /// <summary>Sees everything, and changes nothing.</summary>
    public const string Viewer = "viewer";

    /// <summary>A controller may do all that a viewer may, and also declares, decides and tries out.</summary>
    public const string Controller = "controller";

    /// <summary>Reports what trains do.</summary>
    public const string Feed = "feed";

    /// <summary>The policy that any one of the three meets.</summary>
    public const string Any = "any";

    /// <summary>The policy that anybody meets who has been recognised, even without a role.</summary>
    public const string Recognised = "recognised";

    public static IReadOnlyList<string> All { get; } = [Viewer, Controller, Feed];

    /// <summary>All that is kept of any credential. Roles that mean nothing here are left out.</summary>
    /// <param name="name">For the audit log. Null for a caller who is taken at their word.</param>
    public static ClaimsPrincipal Caller(string? name, IEnumerable<string> roles)
    {
        var given = roles.Select(role => role.Trim().ToLowerInvariant()).ToHashSet();
        var held = All.Where(role => given.Contains(role) || (role == Viewer && given.Contains(Controller)));
        Claim[] named = name is null ? [] : [new(ClaimTypes.Name, name)];
        return new(new ClaimsIdentity([.. named, .. held.Select(role => new Claim(ClaimTypes.Role, role))], "RailOps"));
    }
}
