using System.Net;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace RailOps.Hosting;

/// <summary>
/// Tells a person who is kept out why, and offers a way on. A program gets the same cause as problem details.
/// </summary>
public static class RefusalPage
{
    /// <summary>Browsers ask for HTML when they open an address, and not when a script does.</summary>
    public static bool IsWantedBy(HttpRequest request) =>
        request.GetTypedHeaders().Accept.Any(accepted => accepted.MediaType == "text/html");

    public static Task WriteAsync(HttpContext context, AccessSettings access, int status, string cause)
    {
        if (!IsWantedBy(context.Request))
            return Results.Problem(cause, statusCode: status).ExecuteAsync(context);

        bool hasSession = access.ClientId is not null && context.User.Identity?.IsAuthenticated == true;
        string signOut = hasSession
            ? "<form method='post' action='/api/sign-out'><button>Sign out</button></form>"
            : "";
        string sentence = WebUtility.HtmlEncode($"{char.ToUpperInvariant(cause[0])}{cause[1..].TrimEnd('.')}.");
        string page = $"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="color-scheme" content="light dark">
            <title>RailOps control room</title>
            <body style="max-width: 36rem; margin: 15vh auto; padding: 0 1rem; font: 1rem/1.5 system-ui;
              overflow-wrap: break-word">
            <h1>You cannot go in</h1>
            <p id="cause">{sentence}</p>
            <p><a href="/">Open the control room again</a></p>
            {signOut}
            </body>
            </html>
            """;
        context.Response.Headers.ContentSecurityPolicy =
            "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'";
        context.Response.Headers.CacheControl = "no-store";
        return Results.Text(page, "text/html", Encoding.UTF8, status).ExecuteAsync(context);
    }
}
