using System.ComponentModel;

namespace RailOps.Formats;

/// <summary>What a GTFS feed knows beyond the railway that is imported from it. TODS refers to all of it.</summary>
/// <param name="HasOtherTrip">Whether an id is that of a trip which is not part of the railway, such as a bus.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record PublicFeed(ServiceCalendar Calendar, Func<string, bool> HasOtherTrip, Func<string, bool> HasStop);
