using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using RailOps.ControlRoom.Inputs;
using RailOps.Formats;

namespace RailOps.ControlRoom.Web;

/// <summary>
/// Says what is wrong with a body or a query that could not be read. The framework's own messages speak of C# types.
/// </summary>
internal static partial class UnreadableRequests
{
    private const string WantedDate = "a date such as 2030-06-05";

    public static ProblemException Explain(BadHttpRequestException error, HttpContext context)
    {
        if (error.InnerException is JsonException json)
            return Explain(json, context);
        if (Parameter().Match(error.Message) is not { Success: true, Groups: var parts })
            return new ProblemException(error.StatusCode, error.Message);
        var name = JsonNamingPolicy.CamelCase.ConvertName(parts["name"].Value);
        var value = parts["value"];
        if (value.Success)
        {
            string type = parts["type"].Value;
            string wanted = type.Contains(nameof(DateOnly), StringComparison.Ordinal) ? WantedDate
                : type.Contains(nameof(DateTimeOffset), StringComparison.Ordinal) ? "a time such as 2030-06-03T08:00Z"
                : "a whole number";
            return ProblemException.Invalid(name, $"{Names.Quote(value.Value)} is not {wanted}");
        }

        return error.Message.Contains("body", StringComparison.Ordinal)
            ? ProblemException.Invalid("", "the request needs a JSON object for its body")
            : ProblemException.Invalid(name, "it is missing");
    }

    private static ProblemException Explain(JsonException error, HttpContext context)
    {
        var body = context.GetEndpoint()?.Metadata.GetMetadata<IAcceptsMetadata>()?.RequestType;

        // The reader finds the faults of syntax, and the serializer wraps what it throws.
        if (error.InnerException is JsonException || body is null)
            return ProblemException.Invalid("", $"the body is not valid JSON at line {error.LineNumber + 1}");
        var options = context.RequestServices.GetRequiredService<IOptions<JsonOptions>>().Value.SerializerOptions;
        string path = (error.Path ?? "").TrimStart('$', '.');
        var type = options.GetTypeInfo(body);
        foreach (string key in Steps().Matches(path).Select(step => step.Groups["key"].Value))
        {
            var inner = type.ElementType
                ?? type.Properties.FirstOrDefault(known =>
                    known.Name.Equals(key, StringComparison.OrdinalIgnoreCase))?.PropertyType;
            if (inner is null)
            {
                return ProblemException.Invalid(
                    path, $"there is no such key{Names.Hint(key, type.Properties.Select(one => one.Name))}");
            }

            type = options.GetTypeInfo(inner);
        }

        if (MissingKey().Match(error.Message) is { Success: true } missing)
            return ProblemException.Invalid($"{path}.{missing.Groups[1].Value}".TrimStart('.'), "it is missing");
        bool twice = error.Message.StartsWith("Duplicate", StringComparison.Ordinal);
        return ProblemException.Invalid(
            path, twice ? "it is given twice" : $"{(path == "" ? "the body" : "it")} must be {Wanted(type)}");
    }

    private static string Wanted(JsonTypeInfo info) => (Nullable.GetUnderlyingType(info.Type) ?? info.Type) switch
    {
        { IsEnum: true } choice =>
            $"one of {string.Join(", ", Enum.GetNames(choice).Select(JsonNamingPolicy.CamelCase.ConvertName))}",
        var type when type == typeof(string) => "text",
        var type when type == typeof(bool) => "true or false",
        var type when type == typeof(int) => "a whole number of up to nine digits",
        var type when type == typeof(double) => "a number",
        var type when type == typeof(DateOnly) => WantedDate,
        _ => info.Kind == JsonTypeInfoKind.Enumerable ? "a list" : "an object",
    };

    [GeneratedRegex("""parameter "(?:(?<type>\S+) )?(?<name>\w+)"(?: from "(?<value>.*)")?""", RegexOptions.Singleline)]
    private static partial Regex Parameter();

    // A path is like disruption.via[0] or factors['two words'].
    [GeneratedRegex(@"\['(?<key>.*?)'\]|\[(?<key>\d+)\]|(?<key>[^.\[]+)")]
    private static partial Regex Steps();

    [GeneratedRegex(@"missing required properties including: '(\w+)'")]
    private static partial Regex MissingKey();
}
