using System.Buffers;
using System.Globalization;
using AgvEdge.Analysis.Csv;

namespace AgvEdge.Analysis.Recordings;

/// <summary>
/// Finds ids in a list, in any case, with or without 0x, and also after a spreadsheet has taken them for numbers (0090 becomes
/// 90, 1E03 becomes 1000), as long as only one reading is possible.
/// </summary>
internal sealed class IdIndex
{
    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdefABCDEF");

    private readonly string[] ids;
    private readonly Dictionary<string, int> known = new(StringComparer.OrdinalIgnoreCase);
    private readonly ILookup<string, int> byNumber;
    private readonly string?[] firstSpelling;

    public IdIndex(IEnumerable<string> ids)
    {
        this.ids = [.. ids];
        firstSpelling = new string?[this.ids.Length];
        byNumber = Enumerable.Range(0, this.ids.Length).ToLookup(index => AsNumber(this.ids[index]));
    }

    /// <summary>The id without a 0x before its hex digits.</summary>
    public static ReadOnlySpan<char> Bare(ReadOnlySpan<char> id) =>
        id is ['0', 'x' or 'X', _, ..] && !id[2..].ContainsAnyExcept(HexDigits) ? id[2..] : id;

    /// <summary>
    /// The id's place in the list. If it has none, <paramref name="doubt"/> may say why a near match was refused.
    /// </summary>
    public int? Find(ReadOnlySpan<char> id, out string? doubt)
    {
        doubt = null;
        if (known.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(Bare(id), out var index))
        {
            return index;
        }

        var bare = Bare(id).ToString();
        var alike = byNumber[AsNumber(bare)].ToList();
        var exact = alike.FindAll(candidate => Bare(ids[candidate]).Equals(bare, StringComparison.OrdinalIgnoreCase));
        var candidates = exact.Count > 0 ? exact : alike;
        if (candidates.Count == 0)
        {
            return null;
        }

        // Two spellings that differ by more than leading zeros may be two devices, of which only one is listed.
        index = candidates[0];
        var rival = firstSpelling[index] ??= bare;
        if ((exact.Count == 0 && alike.Count > 1) || !Digits(rival).Equals(Digits(bare), StringComparison.Ordinal))
        {
            var rivals = candidates.Count > 1 ? candidates.Select(candidate => ids[candidate]) : [rival];
            doubt = $"A spreadsheet turns it and {string.Join(" and ", rivals.Select(other => UserText.Quote(other)))} "
                + "into the same number. Format the column as text and enter the ids again.";
            return null;
        }

        return known[bare] = index;
    }

    private static string Digits(string id) =>
        (id.All(char.IsAsciiHexDigit) ? id.TrimStart('0') : id).ToUpperInvariant();

    private static string AsNumber(string id)
    {
        var bare = Bare(id).ToString();

        // A spreadsheet keeps 15 digits; longer ids cannot be told apart by their value.
        return bare.Length <= 15
            && double.TryParse(bare.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
                ? $"#{number.ToString(CultureInfo.InvariantCulture)}"
                : Digits(bare);
    }
}
