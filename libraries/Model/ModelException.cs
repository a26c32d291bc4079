using System.ComponentModel;

namespace RailOps.Model;

/// <summary>A railway, scenario or decision that makes no sense.</summary>
public sealed class ModelException : Exception
{
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ModelException(string place, string cause)
        : base($"{place}: {cause}")
    {
        Place = place;
        Cause = cause;
    }

    /// <summary>The field at fault, as its file would name it: <c>trains[3].calls[0].platform</c>.</summary>
    public string Place { get; }

    public string Cause { get; }

    [EditorBrowsable(EditorBrowsableState.Never)]
    public static void ThrowIfOutside(double value, double least, double most, string place)
    {
        if (!(value >= least && value <= most))
        {
            throw new ModelException(
                place, FormattableString.Invariant($"must be from {least:#,0} to {most:#,0}, not {value}"));
        }
    }
}
