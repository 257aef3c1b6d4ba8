using System.Net;

namespace AgvEdge.Analysis.Planning;

/// <summary>Draws the floor in SVG, at one scale in x and y, with y upward.</summary>
internal sealed class FloorPanel(CoverageMap map, TextWriter output)
{
    private const double Left = 72, Above = 38, Below = 30, LegendGap = 36, LegendWidth = 320, LegendRow = 20, LeastDepth = 170;

    // More labels than this would hide the map. Every anchor still has its id as a tooltip.
    private const int MaxLabels = 80;

    private readonly FloorGrid grid = map.Grid;

    // Pixels a metre. Drawing relative to the grid's corner keeps UTM coordinates from a viewer's single precision.
    private readonly double scale = Math.Min(640 / map.Grid.Width, 400 / map.Grid.Depth);

    public double Width => Left + scale * grid.Width + LegendGap + LegendWidth;

    public double Height => Above + Math.Max(scale * grid.Depth, LeastDepth) + Below;

    /// <param name="classify">Gives a cell's place in the legend.</param>
    public void Draw(double top, string title, IReadOnlyList<(string Fill, string Label)> legend, Func<Forecast, int> classify)
    {
        output.WriteLine($"""<g transform="translate({Left} {top + Above:F0})">""");
        Text(0, -18, title, """font-size="14" font-weight="bold" """);
        var classes = map.Cells.Select(cell => cell is { } known ? classify(known) : -1).ToArray();
        var legendLeft = scale * grid.Width + LegendGap;
        foreach (var (index, (fill, label)) in legend.Index())
        {
            Cells(classes, index, fill);
            output.WriteLine($"""<rect x="{legendLeft:F0}" y="{index * LegendRow}" width="22" height="15" fill="{fill}" stroke="#555"/>""");
            Text(legendLeft + 28, index * LegendRow + 12, label);
        }

        Obstacles();
        Axes();
        Anchors();
        output.WriteLine("</g>");
    }

    public void Text(double x, double y, string text, string attributes = "") =>
        output.WriteLine($"""<text x="{x:0.#}" y="{y:0.#}" {attributes}>{Escaped(text)}</text>""");

    private static string Escaped(string text) =>
        WebUtility.HtmlEncode(string.Concat(text.Select(c => char.IsControl(c) || c >= '\ufffe' ? '?' : c)));

    private double X(double x) => scale * (x - grid.West);

    private double Y(double y) => scale * (grid.Depth - (y - grid.South));

    /// <summary>One path for a class, with a rectangle for each run of cells in a row.</summary>
    private void Cells(int[] classes, int wanted, string fill)
    {
        int Pixels(int cells) => (int)Math.Round(10 * cells * scale * grid.Step);

        output.Write($"<path fill=\"{fill}\" shape-rendering=\"crispEdges\" d=\"M0 0");
        for (var row = 0; row < grid.Rows; row++)
        {
            var cells = classes.AsSpan(row * grid.Columns, grid.Columns);
            for (int start = 0, end; start < cells.Length; start = end)
            {
                end = cells[start..].IndexOfAnyExcept(cells[start]) is > 0 and var run ? start + run : cells.Length;
                if (cells[start] == wanted)
                {
                    var (left, right) = (Pixels(start) / 10.0, Pixels(end) / 10.0);
                    output.Write(
                        $"M{left} {Pixels(grid.Rows - row - 1) / 10.0}H{right}V{Pixels(grid.Rows - row) / 10.0}H{left}z");
                }
            }
        }

        output.WriteLine("\"/>");
    }

    private void Obstacles()
    {
        foreach (var (min, max) in map.Plan.Obstacles)
        {
            var (left, right) = (Math.Max(X(min.X), 0), Math.Min(X(max.X), scale * grid.Width));
            var (top, bottom) = (Math.Max(Y(max.Y), 0), Math.Min(Y(min.Y), scale * grid.Depth));
            if (left < right && top < bottom)
            {
                // Translucent, for the floor under a gallery or a duct.
                output.WriteLine($"""<path d="M{left:0.#} {top:0.#}H{right:0.#}V{bottom:0.#}H{left:0.#}z" fill="#888" fill-opacity=".45" stroke="#555"/>""");
            }
        }
    }

    private void Axes()
    {
        var (right, bottom) = (scale * grid.Width, scale * grid.Depth);
        output.WriteLine($"""<rect width="{right:0.#}" height="{bottom:0.#}" fill="none" stroke="#222"/>""");
        var spacing = RoundNumbers.From(64 / scale, RoundNumbers.Coarse).First();
        IEnumerable<double> Ticks(double from, double length) => Enumerable.Range(0, 12)
            .Select(tick => (Math.Ceiling(from / spacing) + tick) * spacing).TakeWhile(value => value <= from + length);

        foreach (var x in Ticks(grid.West, grid.Width))
        {
            output.WriteLine($"""<path d="M{X(x):0.#} {bottom:0.#}v5" stroke="#222"/>""");
            Text(X(x), bottom + 18, $"{x:0.###}", """text-anchor="middle" """);
        }

        foreach (var y in Ticks(grid.South, grid.Depth))
        {
            output.WriteLine($"""<path d="M0 {Y(y):0.#}h-5" stroke="#222"/>""");
            Text(-9, Y(y) + 4, $"{y:0.###}", """text-anchor="end" """);
        }
    }

    private void Anchors()
    {
        var shown = map.Plan.Anchors
            .Select((anchor, index) => (anchor.Id, X: X(anchor.Position.X), Y: Y(anchor.Position.Y), Index: index))
            .Where(anchor => anchor.X > -1 && anchor.X < scale * grid.Width + 1
                && anchor.Y > -1 && anchor.Y < scale * grid.Depth + 1)
            .ToList();
        foreach (var (id, x, y, index) in shown)
        {
            var (worst, centre) = (index == map.WorstLoss?.Anchor, $"""cx="{x:0.#}" cy="{y:0.#}" """);
            if (worst)
            {
                output.WriteLine($"""<circle {centre}r="8" fill="#fff" stroke="#000" stroke-width="2.5"/>""");
            }

            output.WriteLine($"""<circle {centre}r="3.5" stroke="#fff"><title>{Escaped(id)}</title></circle>""");
            if (worst || shown.Count <= MaxLabels)
            {
                // Labels point inward, clear of the legend, and lie on a white copy of themselves.
                var (side, offset) = x > scale * grid.Width / 2 ? ("end", -1) : ("start", 1);
                var (left, top, style) = (x + offset * (worst ? 11 : 6), y < 16 ? y + 13 : y - 4, $"""font-size="11" text-anchor="{side}" """);
                Text(left, top, id, style + """stroke="#fff" stroke-width="3" stroke-linejoin="round" """);
                Text(left, top, id, style);
            }
        }
    }
}
