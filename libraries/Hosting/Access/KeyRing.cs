using System.Text;
using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace RailOps.Hosting;

/// <summary>
/// Keeps the keys that seal sessions in the store, so that a session holds at every instance and across restarts.
/// </summary>
internal sealed class KeyRing(IStateStore store) : IXmlRepository
{
    private const string Log = "session-keys";

    /// <summary>
    /// There is a new one every ninety days, and one for each instance that starts in the same moment as the first.
    /// </summary>
    private const int Kept = 50;

    public IReadOnlyCollection<XElement> GetAllElements() =>
        [
            .. store.ReadAsync(Log, 1, 2 * Kept).GetAwaiter().GetResult()
                .Select(key => XElement.Parse(Encoding.UTF8.GetString(key.Value))),
        ];

    public void StoreElement(XElement element, string friendlyName) => AddAsync(element).GetAwaiter().GetResult();

    private async Task AddAsync(XElement key)
    {
        long number;
        do
            number = await store.LastAsync(Log) + 1;
        while (!await store.AppendAsync(Log, number, Encoding.UTF8.GetBytes(key.ToString())));
        await store.TrimAsync(Log, number - Kept + 1);
    }
}
