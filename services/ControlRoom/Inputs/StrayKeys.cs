using System.Text.Json;

namespace RailOps.ControlRoom.Inputs;

internal static class StrayKeys
{
    /// <summary>A key of another type would be ignored, and its sender would think that it had been heeded.</summary>
    /// <exception cref="ProblemException">The input gives a key that is not among these.</exception>
    public static void Refuse<T>(T input, Enum type, IEnumerable<string> keys)
    {
        var given = JsonSerializer.SerializeToElement(input, JsonSerializerOptions.Web).EnumerateObject()
            .Where(key => key.Value.ValueKind is not (JsonValueKind.Null or JsonValueKind.False))
            .Select(key => key.Name);
        if (given.Except(keys).FirstOrDefault() is { } stray)
        {
            throw ProblemException.Invalid(
                stray, $"a {JsonNamingPolicy.CamelCase.ConvertName(type.ToString())} has none");
        }
    }
}
