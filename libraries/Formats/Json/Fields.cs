using System.Runtime.CompilerServices;
using System.Text.Json;

namespace RailOps.Formats;

/// <summary>The members of one JSON object, sorted under the keys that it may have. It allocates nothing.</summary>
internal struct Fields(JsonSource source, JsonElement owner, string[] keys)
{
    private Values _values;

    /// <summary>A member that must be there.</summary>
    public readonly Node this[string key] => Optional(key) ?? throw new Node(source, owner).Error($"'{key}' is missing");

    /// <summary>Null if the member is absent or null.</summary>
    public readonly Node? Optional(string key) => Member(key) is { IsGiven: true } value ? value : null;

    public readonly bool IsNull(string key) => Member(key).IsNull;

    /// <summary>False if that key already has a value.</summary>
    public bool TrySet(int index, JsonElement value)
    {
        if (_values[index].ValueKind != JsonValueKind.Undefined)
            return false;
        _values[index] = value;
        return true;
    }

    private readonly Node Member(string key)
    {
        int index = 0;
        while (keys[index] != key)
            index++;
        return new Node(source, _values[index]);
    }

    /// <summary>Room for the object with the most keys.</summary>
    [InlineArray(10)]
    private struct Values
    {
        private JsonElement _first;
    }
}
