namespace RailOps.Formats;

// This part of the type reads lists and objects.
public readonly partial struct Node
{
    private int FirstItem => IsList ? token + 1 : throw Expected("a list in [ ]");

    private int FirstKey => IsObject ? token + 1 : throw Expected("an object in { }");

    private int End => source.Tokens.After(token);

    public T[] List<T>(Func<Node, T> read)
    {
        int count = 0;
        int end = End;
        for (int item = FirstItem; item < end; item = source.Tokens.After(item))
            count++;
        var items = new T[count];
        for (int i = 0, item = FirstItem; i < count; i++, item = source.Tokens.After(item))
            items[i] = read(At(item));
        return items;
    }

    /// <summary>
    /// An object whose keys are the user's own, or name one of <paramref name="keys"/>. Null values are left out.
    /// </summary>
    public Dictionary<string, T> Map<T>(Func<Node, T> read, Names? keys = null)
    {
        var map = new Dictionary<string, T>();
        for (int key = FirstKey; key < End; key = NextKey(key))
        {
            string name = keys is null ? At(key).Text() : At(key).IdIn(keys);
            if (At(key + 1) is { IsNull: false } value && !map.TryAdd(name, read(value)))
                throw At(key).Error($"{Names.Quote(name)} is given twice");
        }

        return map;
    }

    /// <summary>An object that may have these keys, each once and in any letter case, and no others.</summary>
    public Fields Fields(string[] keys)
    {
        var fields = new Fields(source, token, keys);
        for (int key = FirstKey, end = End; key < end; key = NextKey(key))
        {
            int index = At(key).IndexIn(keys, "key");
            if (!fields.TrySet(index, key + 1))
                throw At(key).Error($"'{keys[index]}' is given twice");
        }

        return fields;
    }

    /// <summary>One member of an object, whatever its others are.</summary>
    public Node? Member(string name)
    {
        for (int key = FirstKey; key < End; key = NextKey(key))
        {
            if (At(key).Spells(name))
                return At(key + 1);
        }

        return null;
    }

    /// <summary>Follows a path such as <c>trains[3].calls[0].dep</c> as far as the file has it.</summary>
    public Node Descend(string path) => path.Split(['.', '[', ']'], 2, StringSplitOptions.RemoveEmptyEntries) switch
    {
        [var step, .. var rest] when Child(step) is { } child => child.Descend(string.Concat(rest)),
        _ => this,
    };

    private Node? Child(string step) =>
        IsObject ? Member(step)
        : IsList && int.TryParse(step, out int index) ? List<Node?>(item => item).ElementAtOrDefault(index)
        : null;

    private Node At(int other) => new(source, other);

    private int NextKey(int key) => source.Tokens.After(key + 1);
}
