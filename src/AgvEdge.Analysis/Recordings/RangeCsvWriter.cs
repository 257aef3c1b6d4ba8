using System.Globalization;

namespace AgvEdge.Analysis.Recordings;

/// <summary>Writes a ranges.csv, row by row.</summary>
internal sealed class RangeCsvWriter
{
    private readonly TextWriter output;
    private readonly bool powers;

    /// <summary>Writes the header, with the columns of the signal powers if <paramref name="powers"/> is set.</summary>
    public RangeCsvWriter(TextWriter output, bool powers)
    {
        (this.output, this.powers) = (output, powers);
        output.Write(powers ? "time,tag,anchor,range,fp_power,rx_power\n" : "time,tag,anchor,range\n");
    }

    /// <summary>The ids are written as they are: see <see cref="Csv.CsvCell.Id"/>.</summary>
    public void Write(double time, string tag, string anchor, double metres, float? firstPathPower, float? totalPower)
    {
        output.Write(string.Create(CultureInfo.InvariantCulture, $"{time:F6},{tag},{anchor},{metres:F4}"));
        output.Write(powers ? string.Create(CultureInfo.InvariantCulture, $",{firstPathPower:F2},{totalPower:F2}\n") : "\n");
    }
}
