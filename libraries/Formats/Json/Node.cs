using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using RailOps.Model;

namespace RailOps.Formats;

/// <summary>A value in a JSON file. Each conversion accepts what a person would plainly mean, and otherwise says where it failed.</summary>
internal readonly struct Node(JsonSource source, JsonElement element)
{
    private const int ShortText = 64;

    /// <summary>Neither absent nor null.</summary>
    public bool IsGiven => element.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public bool IsNull => element.ValueKind == JsonValueKind.Null;

    public bool IsObject => element.ValueKind == JsonValueKind.Object;

    private ReadOnlySpan<byte> Raw => JsonMarshal.GetRawUtf8Value(element);

    public InputException Error(string cause) => source.ErrorAt(Raw, cause);

    public InputException Expected(string what) => Error($"expected {what}, not " + element.ValueKind switch
    {
        JsonValueKind.Object => "an object",
        JsonValueKind.Array => "a list",
        _ => Names.Shorten(Encoding.UTF8.GetString(Raw)),
    });

    /// <summary>A string, or a number that stands for an id.</summary>
    public string Text() => element.ValueKind switch
    {
        JsonValueKind.String => source.Intern(Characters(stackalloc char[ShortText])),
        JsonValueKind.Number when element.TryGetDecimal(out decimal id) && decimal.IsInteger(id) =>
            source.Intern(id.ToString("0", CultureInfo.InvariantCulture)),
        JsonValueKind.Number => element.GetRawText(),
        _ => throw Expected("text"),
    };

    /// <summary>The id of the one thing that this names.</summary>
    public string IdIn(Names names)
    {
        string text = Text();
        return names.Find(text) ?? throw Error(names.Explain(text));
    }

    public double Number()
    {
        double number = double.NaN;
        bool read = element.ValueKind switch
        {
            JsonValueKind.Number => element.TryGetDouble(out number),
            JsonValueKind.String => double.TryParse(Text(), NumberStyles.Float, CultureInfo.InvariantCulture, out number),
            _ => false,
        };
        return read && double.IsFinite(number) ? number : throw Expected("a number such as 1200 or 0.5");
    }

    public int WholeNumber() => Number() switch
    {
        < int.MinValue or > int.MaxValue => throw Expected("a smaller number"),
        var number when double.IsInteger(number) => (int)number,
        _ => throw Expected("a whole number"),
    };

    public bool Flag() => element.ValueKind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        JsonValueKind.String when bool.TryParse(Text(), out bool flag) => flag,
        _ => throw Expected("true or false"),
    };

    public bool TryTime(out ServiceTime time)
    {
        time = default;
        return element.ValueKind == JsonValueKind.String && ServiceTime.TryParse(Characters(stackalloc char[ShortText]).Trim(), out time);
    }

    public ServiceTime Time() => TryTime(out var time) ? time : throw Expected("a time such as \"9:05\" or \"25:10:30\"");

    public T Choice<T>()
        where T : struct, Enum
    {
        string[] words = Array.ConvertAll(Enum.GetValues<T>(), JsonOutput.Word);
        string text = Text().Trim();
        int index = Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
        return index >= 0 ? Enum.GetValues<T>()[index] : throw Error(Unknown("value", text, words));
    }

    public T[] List<T>(Func<Node, T> read)
    {
        if (element.ValueKind != JsonValueKind.Array)
            throw Expected("a list in [ ]");
        var items = new T[element.GetArrayLength()];
        int count = 0;
        foreach (var item in element.EnumerateArray())
            items[count++] = read(new Node(source, item));
        return items;
    }

    /// <summary>An object whose keys are the user's own, or those of <paramref name="keys"/>. Null values are left out.</summary>
    public Dictionary<string, T> Map<T>(Func<Node, T> read, Names? keys = null)
    {
        var map = new Dictionary<string, T>();
        foreach (var member in Members())
        {
            string typed = KeyOf(member), key = keys is null ? typed : keys.Find(typed) ?? throw ErrorAt(member, keys.Explain(typed));
            if (new Node(source, member.Value) is { IsGiven: true } value && !map.TryAdd(key, read(value)))
                throw ErrorAt(member, $"{Names.Quote(key)} is given twice");
        }

        return map;
    }

    /// <summary>An object that may have these keys, each once and in any letter case, and no others.</summary>
    public Fields Fields(string[] keys)
    {
        var fields = new Fields(source, element, keys);
        foreach (var member in Members())
        {
            int index = IndexOf(member, keys);
            if (index < 0)
                throw ErrorAt(member, Unknown("key", KeyOf(member), keys));
            if (!fields.TrySet(index, member.Value))
                throw ErrorAt(member, $"'{keys[index]}' is given twice");
        }

        return fields;
    }

    /// <summary>One member of an object, whatever its others are.</summary>
    public Node? Member(string key)
    {
        foreach (var member in Members())
        {
            if (IndexOf(member, [key]) == 0)
                return new Node(source, member.Value);
        }

        return null;
    }

    /// <summary>Follows a path such as <c>trains[3].calls[0].dep</c> as far as the file has it.</summary>
    public Node Descend(string path) => path.Split(['.', '[', ']'], 2, StringSplitOptions.RemoveEmptyEntries) switch
    {
        [var step, .. var rest] when Child(step) is { } child => child.Descend(string.Concat(rest)),
        _ => this,
    };

    private Node? Child(string step) => element.ValueKind switch
    {
        JsonValueKind.Object => Member(step),
        JsonValueKind.Array when int.TryParse(step, out int index) && index < element.GetArrayLength() => new Node(source, element[index]),
        _ => null,
    };

    private static string Unknown(string noun, string text, string[] known) =>
        $"unknown {noun} {Names.Quote(text)}; did you mean '{Names.Nearest(text, known)}'? The {noun}s here are {string.Join(", ", known)}";

    private JsonElement.ObjectEnumerator Members() => IsObject ? element.EnumerateObject() : throw Expected("an object in { }");

    private int IndexOf(JsonProperty member, ReadOnlySpan<string> keys)
    {
        var raw = JsonMarshal.GetRawUtf8PropertyName(member);
        for (int k = 0; k < keys.Length; k++)
        {
            if (raw.Length == keys[k].Length && Ascii.EqualsIgnoreCase(raw, keys[k]))
                return k;
        }

        return keys.IndexOf(KeyOf(member).Trim(), StringComparer.OrdinalIgnoreCase);
    }

    private InputException ErrorAt(JsonProperty member, string cause) =>
        JsonMarshal.GetRawUtf8PropertyName(member) is { IsEmpty: false } key
            ? source.ErrorAt(key, cause)
            : new Node(source, member.Value).Error(cause);

    private string KeyOf(JsonProperty member) => Unescape(() => member.Name);

    private ReadOnlySpan<char> Characters(Span<char> buffer)
    {
        var raw = Raw[1..^1];
        return raw.Length <= buffer.Length && !raw.Contains((byte)'\\')
            ? buffer[..Encoding.UTF8.GetChars(raw, buffer)]
            : Unescape(element.GetString);
    }

    private string Unescape(Func<string?> read)
    {
        try
        {
            return read()!;
        }
        catch (InvalidOperationException)
        {
            throw Error("a \\u escape here is only half of a character");
        }
    }
}
