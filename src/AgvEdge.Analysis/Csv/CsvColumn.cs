namespace AgvEdge.Analysis.Csv;

internal enum Quantity
{
    Text,
    Length,
    Time,
    Angle,
    Power,
}

/// <summary>A column that a reader wants. Its numbers come out in metres, seconds, radians or dBm.</summary>
internal sealed record CsvColumn(string Name, Quantity Quantity, bool Required = true)
{
    /// <summary>Other headings that mean the same, in lower case, with no spaces or punctuation.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    /// <summary>How many of <paramref name="unit"/> make the unit that we work in; null if it is not of this quantity.</summary>
    public double? UnitsPerStandard(string unit) => (Quantity, unit) switch
    {
        (Quantity.Text, _) or (_, "") => 1,
        (Quantity.Length, "m" or "metre" or "metres" or "meter" or "meters") => 1,
        (Quantity.Length, "cm" or "centimetres" or "centimeters") => 100,
        (Quantity.Length, "mm" or "millimetres" or "millimeters") => 1000,
        (Quantity.Length, "ft" or "feet") => 1 / 0.3048,
        (Quantity.Length, "in" or "inch" or "inches") => 1 / 0.0254,
        (Quantity.Time, "s" or "sec" or "seconds") => 1,
        (Quantity.Time, "ms" or "milliseconds") => 1e3,
        (Quantity.Time, "us" or "µs" or "μs") => 1e6,
        (Quantity.Time, "ns") => 1e9,
        (Quantity.Angle, "rad" or "radians") => 1,
        (Quantity.Angle, "deg" or "degrees" or "°") => 180 / Math.PI,
        (Quantity.Power, "dbm") => 1,
        _ => null,
    };
}
