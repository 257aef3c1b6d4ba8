using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Recordings;

namespace AgvEdge.Analysis.Surveying;

/// <summary>An anchor with the root mean square of its horizontal error, in metres; 0 for a known one.</summary>
internal sealed record SurveyedAnchor(NamedPoint Point, double Uncertainty, bool Known);

/// <summary>The anchors in the order given, the range offset in metres (0 unless fitted), and lines for the user.</summary>
internal sealed record SurveyResult(IReadOnlyList<SurveyedAnchor> Anchors, double Offset, IReadOnlyList<string> Notes)
{
    public void Write(TextWriter output)
    {
        output.Write("id,x,y,z,uncertainty,known\n");
        foreach (var ((id, (x, y, z)), uncertainty, known) in Anchors)
        {
            var numbers = string.Join(',', new[] { x, y, z, uncertainty }.Select(CsvCell.Number));
            output.Write($"{CsvCell.Id(id)},{numbers},{(known ? "yes" : "no")}\n");
        }
    }
}
