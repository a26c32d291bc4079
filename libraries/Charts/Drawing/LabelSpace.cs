namespace RailOps.Charts.Drawing;

/// <summary>Hands out room for labels within a frame, first come first served, so that none covers another.</summary>
internal sealed class LabelSpace(double left, double top, double right, double bottom)
{
    private const int Cell = 3;

    private readonly HashSet<int> _taken = [];

    public bool TryTake(string text, double x, double y, double degrees = 0)
    {
        var cells = new List<int>();
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
        double halfWidth = (Canvas.WidthOf(text) / 2) + 3, halfHeight = (Canvas.LineHeight / 2) + 0.5;
        for (double along = -halfWidth; along <= halfWidth; along += 2)
        {
            for (double across = -halfHeight; across <= halfHeight; across += 2)
            {
                double px = x + (along * cos) - (across * sin), py = y + (along * sin) + (across * cos);
                if (px < left || px > right || py < top || py > bottom || _taken.Contains(CellAt(px, py)))
                    return false;
                cells.Add(CellAt(px, py));
            }
        }

        _taken.UnionWith(cells);
        return true;
    }

    /// <summary>Keeps labels off a symbol.</summary>
    public void Reserve(double x, double y, double radius)
    {
        for (double px = x - radius; px <= x + radius; px += Cell)
        {
            for (double py = y - radius; py <= y + radius; py += Cell)
                _taken.Add(CellAt(px, py));
        }
    }

    private static int CellAt(double x, double y) => ((int)(y / Cell) * 1024) + (int)(x / Cell);
}
