using System.Globalization;
using System.Xml.Linq;
using RailOps.Charts.Drawing;

namespace RailOps.Tests.Charts;

/// <summary>A chart read back as XML.</summary>
internal sealed class Picture(Markup svg)
{
    public XElement Root { get; } = XElement.Parse(svg.ToString());

    public List<string> Legend =>
        [.. All("legend").Single().Elements().Select(element => element.Value).Where(text => text != "")];

    public List<XElement> All(string className) =>
        [.. Root.Descendants().Where(element => (string?)element.Attribute("class") == className)];

    public double XOfClock(string clock) => Number(Root.Descendants().Single(element => element.Value == clock), "x");

    public static double Number(XElement element, string attribute) => (double)element.Attribute(attribute)!;

    public static double[] Numbers(XElement element, string attribute) =>
    [
        .. element.Attribute(attribute)!.Value.Split([' ', ',', 'M', 'C'], StringSplitOptions.RemoveEmptyEntries)
            .Select(number => double.Parse(number, CultureInfo.InvariantCulture)),
    ];
}
