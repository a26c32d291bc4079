using System.ComponentModel.DataAnnotations;

namespace RailOps.Hosting;

/// <summary>The OpenID Connect issuer that vouches for callers, and how much each of them may ask.</summary>
public sealed class AccessSettings
{
    public const string AddressWanted = "must be an address such as https://example.org";

    private const string Address = @"https?://[^\s?#]+";

    [RegularExpression(Address, ErrorMessage = AddressWanted)]
    public string? Issuer { get; set; }

    /// <summary>What a bearer token from the issuer must be meant for.</summary>
    public string Audience { get; set; } = "railops";

    /// <summary>The client id with which people sign in at the issuer.</summary>
    public string? ClientId { get; set; }

    public string? ClientSecret { get; set; }

    /// <summary>Where browsers find the control room, if a proxy stands in front of it.</summary>
    [RegularExpression(Address, ErrorMessage = AddressWanted)]
    public string? PublicAddress { get; set; }

    /// <summary>A claim, or a path into one such as <c>realm_access.roles</c>.</summary>
    public string RoleClaim { get; set; } = "roles";

    /// <summary>What the issuer's names for the roles begin with.</summary>
    public string RolePrefix { get; set; } = "";

    [Range(0.0005, 720.0)]
    public double SessionHours { get; set; } = 12;

    [Range(1, 1_000_000)]
    public int RequestsPerSecond { get; set; } = 200;

    /// <summary>
    /// The limit on requests that need a controller. Each may start a step, and so cut short the one before.
    /// </summary>
    [Range(1, 60_000)]
    public int ChangesPerMinute { get; set; } = 120;
}

/// <summary>A program's token, under <c>Tokens:NAME</c>.</summary>
public sealed class TokenSettings
{
    /// <summary>Without one the token is not in use.</summary>
    [RegularExpression(
        "[!-~]{24,1000}", ErrorMessage = "must be 24 or more characters without spaces; try `openssl rand -hex 24`")]
    public string? Secret { get; set; }

    [Required]
    [RegularExpression(
        @"(?i)(\s*(viewer|controller|feed)\s*(,|$))+",
        ErrorMessage = "must be viewer, controller or feed, with commas between")]
    public string? Roles { get; set; }
}
