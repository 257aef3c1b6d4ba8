using System.CommandLine;
using System.Globalization;
using AgvEdge.Analysis.Csv;

namespace AgvEdge.Commands;

internal static class NumberOption
{
    /// <summary>An option that takes a number within limits. The built-in parser would read 0,3 as 3 and accept NaN.</summary>
    public static Option<double> Create(
        string name, string unit, double? standard, double least, double most, string description) =>
        new(name)
        {
            Description = description,
            HelpName = unit,
            DefaultValueFactory = standard is { } given ? _ => given : null,
            CustomParser = result =>
            {
                var text = result.Tokens[0].Value;
                if (!(double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                    && value >= least && value <= most))
                {
                    result.AddError(FormattableString.Invariant(
                        $"{name} is {UserText.Quote(text)}. Give a number from {least:0.######} to {most}, like 0.5."));
                }

                return value;
            },
        };
}
