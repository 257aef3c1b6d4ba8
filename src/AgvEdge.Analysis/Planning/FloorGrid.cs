namespace AgvEdge.Analysis.Planning;

/// <summary>Square cells over a rectangle of the floor, numbered row by row from the corner of least x and y.</summary>
internal sealed record FloorGrid(double West, double South, double Step, int Columns, int Rows)
{
    public const int MaxCells = 250_000;

    private const int UsualCells = 10_000;

    // Anchors along one wall still get some floor beside them.
    private const double LeastSide = 4;

    public int Count => Columns * Rows;

    public double Width => Columns * Step;

    public double Depth => Rows * Step;

    /// <summary>Over the anchors and obstacles.</summary>
    /// <param name="step">Null for a round number that gives some thousands of cells.</param>
    public static FloorGrid Over(SitePlan plan, double? step)
    {
        var points = plan.Anchors.Select(anchor => anchor.Position)
            .Concat(plan.Obstacles.SelectMany(box => new[] { box.Min, box.Max })).ToList();
        var (west, east) = Widened(points.Min(point => point.X), points.Max(point => point.X));
        var (south, north) = Widened(points.Min(point => point.Y), points.Max(point => point.Y));
        return Over(west, south, east, north, step);
    }

    /// <exception cref="InputException">There would be too many cells.</exception>
    public static FloorGrid Over(double west, double south, double east, double north, double? step)
    {
        double Cells(double length, double size) => Math.Max(Math.Ceiling(length / size - 1e-6), 1);
        double Total(double size) => Cells(east - west, size) * Cells(north - south, size);
        double Finest(int most) => RoundNumbers.From(0.05, RoundNumbers.Coarse).First(size => Total(size) <= most);

        var chosen = step ?? Finest(UsualCells);
        return Total(chosen) > MaxCells
            ? throw new InputException($"A step of {chosen} m over {east - west:0.#} by {north - south:0.#} m makes more than "
                + $"{MaxCells} cells. Give --step {Finest(MaxCells)} or more, or a smaller --area.")
            : new(west, south, chosen, (int)Cells(east - west, chosen), (int)Cells(north - south, chosen));
    }

    public (double X, double Y) Centre(int cell) => (West + (cell % Columns + 0.5) * Step, South + (cell / Columns + 0.5) * Step);

    private static (double From, double To) Widened(double from, double to)
    {
        var margin = Math.Max(LeastSide - (to - from), 0) / 2;
        return (from - margin, to + margin);
    }
}
