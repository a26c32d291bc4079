using System.ComponentModel;

namespace RailOps.Formats;

/// <summary>
/// The bytes of a file as they were saved, whether they came from a disk, a request or the state store.
/// </summary>
/// <param name="Name">What errors call it.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Document(string Name, ReadOnlyMemory<byte> Bytes)
{
    /// <summary>The encoding of the bytes. Null means UTF-8.</summary>
    public TextEncoding? Encoding { get; init; }
}
