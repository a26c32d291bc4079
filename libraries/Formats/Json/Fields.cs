using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace RailOps.Formats;

/// <summary>The members of one JSON object, sorted under the keys that it may have. It allocates nothing.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public struct Fields(JsonSource source, int owner, string[] keys)
{
    // Token 0 is the whole file, so it is no member's value.
    private const int Absent = 0;

    private ValueTokens _values;

    /// <summary>A member that must be there.</summary>
    public readonly Node this[string key] =>
        Optional(key) ?? throw new Node(source, owner).Error($"'{key}' is missing");

    /// <summary>The member with this key, or null if it is absent or null.</summary>
    public readonly Node? Optional(string key) => Member(key) is { IsNull: false } value ? value : null;

    /// <summary>
    /// The member with this key, even if its value is null. The result is null only if the member is absent.
    /// </summary>
    public readonly Node? Member(string key)
    {
        int index = 0;
        while (keys[index] != key)
            index++;
        return _values[index] == Absent ? null : new Node(source, _values[index]);
    }

    /// <summary>Gives a key its value. Returns false if that key already has one.</summary>
    public bool TrySet(int index, int token)
    {
        if (_values[index] != Absent)
            return false;
        _values[index] = token;
        return true;
    }

    /// <summary>Room for the object with the most keys.</summary>
    [InlineArray(24)]
    private struct ValueTokens
    {
        private int _first;
    }
}
