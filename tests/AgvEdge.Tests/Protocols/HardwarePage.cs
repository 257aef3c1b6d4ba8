namespace AgvEdge.Tests.Protocols;

internal static class HardwarePage
{
    /// <summary>The bytes of each <c>hex</c> block of a page in hardware-docs. A <c>#</c> starts a comment.</summary>
    public static byte[][] Examples(string page) =>
    [
        .. File.ReadAllText(Path.Combine(Repository.Root, "hardware-docs", page + ".md")).Split("```hex").Skip(1)
            .Select(block => Wire.Hex(string.Concat(block.Split("```")[0].Split('\n').Select(line => line.Split('#')[0])))),
    ];
}
