namespace AgvEdge.Tests.Support;

internal static class Executables
{
    /// <summary>The first of these programs that is installed, or null.</summary>
    public static string Find(params string[] names)
    {
        // Debian keeps daemons in /usr/sbin, which is not on every user's path.
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Append("/usr/sbin");
        return names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
    }
}
