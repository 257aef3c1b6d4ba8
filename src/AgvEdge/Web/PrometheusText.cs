using System.Globalization;
using System.Text;

namespace AgvEdge.Web;

/// <summary>Writes version 0.0.4 of Prometheus' text format.</summary>
internal sealed class PrometheusText
{
    private readonly StringBuilder text = new();
    private string family = "";

    /// <summary>Begins the metric that the next samples belong to.</summary>
    public PrometheusText Begin(string name, string type, string help)
    {
        family = $"agv_edge_{name}";
        text.Append(CultureInfo.InvariantCulture, $"# HELP {family} {help}\n# TYPE {family} {type}\n");
        return this;
    }

    /// <param name="value">Null writes nothing.</param>
    public void Add(double? value, params (string Name, string Value)[] labels) => Add("", value, labels);

    public void AddEach<T>(IEnumerable<T> items, string label, Func<T, string> name, Func<T, double?> value)
    {
        foreach (var item in items)
        {
            Add(value(item), (label, name(item)));
        }
    }

    /// <param name="counts">Of each bucket alone. The last edge is infinite.</param>
    public void AddHistogram(IReadOnlyList<double> edges, long[] counts, double sum)
    {
        long total = 0;
        for (var i = 0; i < edges.Count; i++)
        {
            total += counts[i];
            Add("_bucket", total, [("le", Spell(edges[i]))]);
        }

        Add("_sum", sum, []);
        Add("_count", total, []);
    }

    public Reply ToReply() => new("text/plain; version=0.0.4; charset=utf-8", Encoding.UTF8.GetBytes(text.ToString()));

    private static string Spell(double value) =>
        double.IsPositiveInfinity(value) ? "+Inf" : value.ToString(CultureInfo.InvariantCulture).Replace('E', 'e');

    private static string Escape(string value) => value.Replace(@"\", @"\\").Replace("\"", "\\\"").Replace("\n", @"\n");

    private void Add(string suffix, double? value, (string Name, string Value)[] labels)
    {
        if (value is not { } number)
        {
            return;
        }

        text.Append(family).Append(suffix);
        if (labels.Length > 0)
        {
            text.Append('{').AppendJoin(',', labels.Select(label => $"{label.Name}=\"{Escape(label.Value)}\"")).Append('}');
        }

        text.Append(' ').Append(Spell(number)).Append('\n');
    }
}
