using RailOps.Tests.Surviving;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(LongestFirst))]

namespace RailOps.Tests.Support;

/// <summary>
/// The faults take minutes, much of them spent waiting, so a run that began them last would end with idle cores.
/// </summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
    [
        .. DefaultTestCollectionOrderer.Instance.OrderTestCollections(testCollections)
            .OrderByDescending(tests =>
                tests.TestCollectionDisplayName.Contains(nameof(FaultTests), StringComparison.Ordinal)),
    ];
}
