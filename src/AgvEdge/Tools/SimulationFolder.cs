using AgvEdge.Analysis.Csv;
using AgvEdge.Analysis.Devices;
using AgvEdge.Analysis.Recordings;
using AgvEdge.Analysis.Simulation;

namespace AgvEdge.Tools;

/// <summary>Where a running simulation keeps its configuration, its anchor list and the links to its ports.</summary>
internal sealed class SimulationFolder : IDisposable
{
    private readonly bool temporary;
    private readonly FileStream claim;

    /// <param name="path">Null for a temporary folder, which disposal removes.</param>
    public SimulationFolder(string? path)
    {
        temporary = path is null;
        path ??= Directory.CreateTempSubdirectory("agv-edge-simulate-").FullName;
        RecordingWriter.CreateFolder(path);
        Path = System.IO.Path.GetFullPath(path);
        try
        {
            claim = new(
                Inside(".simulate.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: another simulation uses this folder, or it cannot be written to. Name another.");
        }

        // A simulation that was killed leaves its links behind.
        foreach (var link in Warehouse.Tags.Select(tag => new FileInfo(TagRig.LinkIn(Path, tag.Id))))
        {
            if (link.LinkTarget is not null)
            {
                link.Delete();
            }
        }
    }

    public string Path { get; }

    /// <summary>Files that hold something else are never replaced: they may be a real vehicle's, or edited.</summary>
    /// <returns>The configuration's path.</returns>
    public string Write(string configuration, IEnumerable<NamedPoint> anchors)
    {
        using var list = new StringWriter();
        RecordingWriter.WritePoints(list, anchors);
        (string Path, string Text)[] files =
            [(Inside(Recording.AnchorsName), $"{list}"), (Inside("agv-edge.json"), $"{configuration}\n")];
        foreach (var (path, _) in files.Where(file => File.Exists(file.Path) && UserText.Read(file.Path) != file.Text))
        {
            throw new InputException($"{path} exists and differs from this simulation's. Delete it, or name another folder.");
        }

        foreach (var (path, text) in files)
        {
            OutputFile.Write(path, [], output => output.Write(text));
        }

        return files[^1].Path;
    }

    public void Dispose()
    {
        claim.Dispose();
        if (temporary && Directory.Exists(Path))
        {
            Directory.Delete(Path, recursive: true);
        }
    }

    private string Inside(string name) => System.IO.Path.Combine(Path, name);
}
