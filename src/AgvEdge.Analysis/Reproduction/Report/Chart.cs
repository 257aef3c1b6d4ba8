using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace AgvEdge.Analysis.Reproduction.Report;

/// <summary>How a line is drawn. The colours are Okabe and Ito's, less their green and their red.</summary>
internal sealed record Pen(OxyColor Colour, MarkerType Marker = MarkerType.None, LineStyle Style = LineStyle.Solid)
{
    public static Pen Blue { get; } = new(OxyColor.FromRgb(0, 114, 178), MarkerType.Circle);

    public static Pen Orange { get; } = new(OxyColor.FromRgb(230, 159, 0), MarkerType.Triangle);

    public static Pen Sky { get; } = new(OxyColor.FromRgb(126, 200, 240), MarkerType.Square);

    public static Pen Black { get; } = new(OxyColors.Black);

    public static Pen Dashed { get; } = new(OxyColors.Black, Style: LineStyle.Dash);

    public static Pen Of(Contender method) =>
        method == Contender.ErblEdmc ? Blue : method == Contender.Sdr ? Sky : method == Contender.Dac ? Orange : Black;
}

/// <summary>A line chart. Its points are handed over as such, because OxyPlot's data binding needs reflection.</summary>
internal sealed partial class Chart(string name, string title, string xTitle, string yTitle)
{
    private const int FewPoints = 20;

    private readonly List<(string Title, Pen Pen, DataPoint[] Points)> lines = [];

    /// <summary>The file's name without its extension.</summary>
    public string Name => name;

    public string Title => title;

    public bool Logarithmic { get; init; }

    /// <summary>Whether the values are whole numbers, which are drawn as steps.</summary>
    public bool Counts { get; init; }

    /// <summary>Where the y axis ends; NaN to fit the lines.</summary>
    public double Top { get; init; } = double.NaN;

    /// <summary>A NaN leaves a gap. Later lines lie on top.</summary>
    public Chart With(string label, Pen pen, IEnumerable<(double X, double Y)> points)
    {
        lines.Add((label, pen, [.. points.Select(point => new DataPoint(point.X, point.Y))]));
        return this;
    }

    public string ToSvg()
    {
        var few = lines[0].Points.Length <= FewPoints;
        PlotModel model = new() { Title = title, TitleFontSize = 15, DefaultFont = "Helvetica", DefaultFontSize = 13, Background = OxyColors.White };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = 13,
            LegendSymbolLength = 20,
            LegendItemSpacing = 12,
            LegendMargin = 0,
        });
        model.Axes.Add(new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Title = xTitle,
            AxisTitleDistance = 10,
            MinorTickSize = 0,
            MaximumPadding = 0.02,
        });
        Axis y = Logarithmic
            ? new LogarithmicAxis { StringFormat = "0.###", MinimumPadding = 0.05 }
            : new LinearAxis { Minimum = 0, MinimumMajorStep = Counts ? 1 : 0, MinorTickSize = 0, IntervalLength = 40 };
        (y.Title, y.Maximum, y.MaximumPadding, y.AxisTitleDistance) = (yTitle, Top, 0.05, 18);
        (y.MajorGridlineStyle, y.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(228, 228, 228));
        model.Axes.Add(y);
        foreach (var (label, pen, points) in lines)
        {
            var series = Counts && pen != Pen.Dashed ? new StairStepSeries() : new LineSeries();
            (series.Title, series.Color, series.LineStyle, series.LineJoin) = (label, pen.Colour, pen.Style, LineJoin.Round);

            // SDR runs almost where ERBL-EDMC does, and shows from under it by being wider.
            (series.StrokeThickness, series.MarkerSize) = pen == Pen.Sky ? (3.5, 5.5) : (1.5, 3.5);
            (series.MarkerType, series.MarkerFill) = (few ? pen.Marker : MarkerType.None, pen.Colour);
            series.Points.AddRange(points);
            model.Series.Add(series);
        }

        SvgExporter exporter = new()
        {
            Width = few ? 480 : 960,
            Height = few ? 380 : 320,
            TextMeasurer = new RoomyText(),
            UseVerticalTextAlignmentWorkaround = true,
        };
        return Coordinates()
            .Replace(exporter.ExportToString(model), list => SpareDigits().Replace(list.Value, ""))
            .TrimStart('\uFEFF');
    }

    [GeneratedRegex("points=\"[^\"]*\"")]
    private static partial Regex Coordinates();

    /// <summary>All below a tenth of a pixel.</summary>
    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex SpareDigits();

    /// <summary>OxyPlot measures Helvetica. A viewer without it takes a wider font, whose labels would collide.</summary>
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
        {
            var size = base.MeasureText(text, fontFamily, fontSize, fontWeight);
            return new(1.6 * size.Width, size.Height);
        }
    }
}
