using System.Xml.Linq;
using RailOps.Charts;

namespace RailOps.Tests.Charts;

public class BoxPlotTests
{
    [Fact]
    public void Quantiles_lie_between_the_nearest_ranks() =>
        Assert.Equal(
            [1, 1.75, 2.5, 4], ((double[])[0, 0.25, 0.5, 1]).Select(share => BoxPlots.Quantile([4, 1, 3, 2], share)));

    [Fact]
    public void A_box_spans_the_quartiles_and_only_far_values_stand_alone()
    {
        var plots = new BoxPlots("<title>", ["group"], ["series"], [new BoxPanel("a & b", [[[1, 2, 3, 4, 10]]])]);
        var parts = XElement.Parse(plots.ToSvg().ToString()).Descendants()
            .ToLookup(part => (string?)part.Attribute("class"));

        // The axis runs from 0 at y = 240 to 12 at y = 34.
        Assert.Contains(" 205.7V171.3H", (string)Assert.Single(parts["box"]).Attribute("d")!);
        Assert.Contains(" 188.5H", (string)Assert.Single(parts["median"]).Attribute("d")!);
        Assert.Equal("68.3", (string)Assert.Single(parts["outlier"]).Attribute("cy")!);
    }
}
