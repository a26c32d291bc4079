namespace RailOps.Charts.Drawing;

/// <summary>Hands out room for labels within a frame, first come first served, so that none covers another.</summary>
internal sealed class LabelSpace(double left, double top, double right, double bottom)
{
    private const int Cell = 3;

    private readonly bool[] _taken = new bool[((int)(right / Cell) + 1) * ((int)(bottom / Cell) + 1)];
    private readonly List<int> _wanted = [];

    private int Columns => (int)(right / Cell) + 1;

    public bool TryTake(string text, double x, double y, double degrees = 0)
    {
        _wanted.Clear();
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(degrees));
        double halfWidth = (Canvas.WidthOf(text) / 2) + 3;
        double halfHeight = (Canvas.LineHeight / 2) + 0.5;
        for (double along = -halfWidth; along <= halfWidth; along += 2)
        {
            for (double across = -halfHeight; across <= halfHeight; across += 2)
            {
                int cell = CellAt(x + (along * cos) - (across * sin), y + (along * sin) + (across * cos));
                if (cell < 0 || _taken[cell])
                    return false;
                _wanted.Add(cell);
            }
        }

        foreach (int cell in _wanted)
            _taken[cell] = true;
        return true;
    }

    /// <summary>Keeps labels off a symbol.</summary>
    public void Reserve(double x, double y, int radius)
    {
        for (int dx = -radius; dx <= radius; dx += Cell)
        {
            for (int dy = -radius; dy <= radius; dy += Cell)
            {
                if (CellAt(x + dx, y + dy) is >= 0 and int cell)
                    _taken[cell] = true;
            }
        }
    }

    /// <summary>The cell that holds the point, or -1 outside the frame.</summary>
    private int CellAt(double x, double y) =>
        x >= left && x <= right && y >= top && y <= bottom ? ((int)(y / Cell) * Columns) + (int)(x / Cell) : -1;
}
