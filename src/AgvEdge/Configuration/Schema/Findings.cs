namespace AgvEdge.Configuration.Schema;

/// <summary>What one reading of a configuration has found: where each setting stands, and what is wrong.</summary>
/// <param name="source">The file's name as the user knows it.</param>
/// <param name="folder">Where relative paths start.</param>
internal sealed class Findings(string source, string folder)
{
    private const int MaxMistakes = 200;

    private readonly Dictionary<string, string> places = [];
    private readonly HashSet<string> faulty = [];

    public string Folder => folder;

    public List<string> Mistakes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>So many mistakes that this is some other kind of file, and looking for more would help nobody.</summary>
    public bool IsFull => Mistakes.Count >= MaxMistakes;

    public static string Join(string path, string key) => path.Length == 0 ? key : $"{path}.{key}";

    public void Locate(string path, Node node) => places[path] = node.Place;

    public void Distrust(string path) => faulty.Add(path);

    public bool IsGiven(string path) => places.ContainsKey(path);

    /// <summary>Whether a setting and the sections around it were read, so that a further check of it means something.</summary>
    public bool IsSound(string path) => !Outwards(path).Any(faulty.Contains);

    /// <summary>The place of a setting, or else of the nearest section around it.</summary>
    public string PlaceOf(string path) =>
        Outwards(path).Select(places.GetValueOrDefault).FirstOrDefault(p => p != null) ?? source;

    public void Mistake(string path, string message) => Mistake(PlaceOf(path), path, message);

    public void Mistake(string place, string path, string message)
    {
        Distrust(path);
        Mistakes.Add(path.Length == 0 ? $"{place}: {message}" : $"{place}: {path}: {message}");
    }

    public void Warn(string path, string message) => Warnings.Add($"{PlaceOf(path)}: {path}: {message}");

    private static IEnumerable<string> Outwards(string path)
    {
        for (var end = path.Length; end > 0; end = path.LastIndexOfAny(['.', '['], end - 1))
        {
            yield return path[..end];
        }
    }
}
