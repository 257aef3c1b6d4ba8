namespace AgvEdge.Analysis.Planning;

/// <summary>A coverage map as SVG: three plans of the floor, each with its legend.</summary>
internal static class CoveragePicture
{
    private const double Top = 66;

    // Viridis from light to dark: lightness alone orders it, in grey print and for every kind of colour vision.
    private static readonly string[] Ramp = ["#fde725", "#90d743", "#35b779", "#21918c", "#31688e", "#443983", "#440154"];

    // In the order of Weakness. Each has a pattern of its own as well as a colour.
    private static readonly (string Colour, string Strokes)[] Marks =
    [
        ("#dcecf7", ""), ("#f0e442", "M3 2v2"), ("#56b4e9", "M3 0v6"), ("#e69f00", "M0 6L6 0"), ("#cc79a7", "M0 6L6 0M0 0L6 6"),
    ];

    public static void Write(CoverageMap map, TextWriter output)
    {
        var (plan, panel) = (map.Plan, new FloorPanel(map, output));
        var (width, height) = (Math.Max(panel.Width, 760), Top + 3 * panel.Height);
        output.WriteLine($"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width:F0}" height="{height:F0}" viewBox="0 0 {width:F0} {height:F0}" font-family="sans-serif" font-size="12">
            <title>Expected UWB coverage</title>
            <rect width="100%" height="100%" fill="#fff"/>
            """);
        foreach (var (index, (colour, strokes)) in Marks.Index())
        {
            output.WriteLine($"""<pattern id="w{index}" width="6" height="6" patternUnits="userSpaceOnUse">"""
                + $"""<rect width="6" height="6" fill="{colour}"/><path d="M0 0{strokes}" stroke="#222"/></pattern>""");
        }

        panel.Text(12, 22, CoverageSummary.WorstLoss(map), """font-size="14" font-weight="bold" """);
        panel.Text(
            12, 40, $"One epoch at the worst of {CoverageMap.Headings} headings. σ {plan.Options.Sigma} m, reach {plan.Reach} m, "
            + $"height {plan.Options.Height} m, alert limits {plan.Options.AlertLimit} m and {plan.Options.YawAlertLimit} rad.");
        panel.Text(
            12, 56,
            $"Axes in metres, cells of {map.Grid.Step} m. Grey: obstacles. White: no room for the vehicle. Dots: anchors; ringed: the worst to lose.");
        Errors(map, panel, Top, "Position error (Cramér-Rao bound, RMS)", " m", cell => cell.Position);
        Errors(
            map, panel, Top + panel.Height, "Heading error (Cramér-Rao bound, RMS)", "°",
            cell => double.RadiansToDegrees(cell.Heading));
        panel.Draw(
            Top + 2 * panel.Height,
            "Where a pose could not be vouched for",
            [.. Enum.GetValues<Weakness>().Select(weakness => ($"url(#w{(int)weakness})", CoverageSummary.Share(map, weakness)))],
            cell => (int)cell.Weakness);
        output.WriteLine("</svg>");
    }

    private static void Errors(
        CoverageMap map, FloorPanel panel, double top, string title, string unit, Func<Forecast, double> error)
    {
        var least = map.Floor.Select(error).Where(value => value < 1e6).DefaultIfEmpty(1).Min();
        var edges = RoundNumbers.From(least, RoundNumbers.Fine).Take(Ramp.Length - 1).ToArray();
        string Label(int band) => band == 0 ? $"up to {edges[0]}{unit}"
            : band == edges.Length ? $"over {edges[^1]}{unit}"
            : $"{edges[band - 1]} to {edges[band]}{unit}";

        panel.Draw(
            top,
            title,
            [.. Ramp.Select((colour, band) => (colour, Label(band))), ($"url(#w{(int)Weakness.TooFewRanges})", "no pose")],
            cell => double.IsFinite(error(cell)) ? edges.Count(edge => error(cell) > edge) : Ramp.Length);
    }
}
