namespace AgvEdge.Configuration.Schema;

internal static class Spelling
{
    private const int MaxLength = 64;

    /// <summary>The name that <paramref name="written"/> was probably meant to be, if any.</summary>
    public static string? Nearest(string written, IEnumerable<string> names)
    {
        if (written.Length > MaxLength)
        {
            return null;
        }

        var word = written.ToUpperInvariant();
        return names
            .Select(name => (Name: name, Edits: Edits(word, name.ToUpperInvariant())))
            .Where(c => c.Edits <= Math.Max(word.Length, c.Name.Length) / 3 || IsStemOf(c.Name, word) || IsStemOf(word, c.Name))
            .OrderBy(c => c.Edits)
            .Select(c => c.Name)
            .FirstOrDefault();
    }

    private static bool IsStemOf(string stem, string word) =>
        stem.Length >= 3 && word.StartsWith(stem, StringComparison.OrdinalIgnoreCase);

    /// <summary>Levenshtein's distance, with a swap of neighbours as one edit.</summary>
    private static int Edits(string a, string b)
    {
        var d = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                d[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(d[i - 1, j], d[i, j - 1]) + 1, d[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    d[i, j] = Math.Min(d[i, j], d[i - 2, j - 2] + 1);
                }
            }
        }

        return d[a.Length, b.Length];
    }
}
