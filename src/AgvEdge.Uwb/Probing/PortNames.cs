namespace AgvEdge.Uwb.Probing;

/// <summary>Finds the name of a port that outlasts a reboot. Opens no port.</summary>
/// <param name="root">The folder that holds dev and sys.</param>
internal sealed class PortNames(string root = "/")
{
    // Every CP2102 leaves the factory with this one.
    private const string CommonSerial = "0001";

    /// <summary>The device that a name leads to, through any links.</summary>
    public static string Device(string port) => OperatingSystem.IsWindows() ? port
        : new FileInfo(port) is { LinkTarget: not null } link ? link.ResolveLinkTarget(true)!.FullName : Path.GetFullPath(port);

    /// <summary>A link that the user named; else by the adapter's serial number if it has its own; else by its socket.</summary>
    public string Stable(string port)
    {
        if (OperatingSystem.IsWindows())
        {
            return port;
        }

        var (named, device) = (Path.GetFullPath(port), Device(port));
        var byId = HasOwnSerial(device) ? LinkTo(device, "by-id") : null;
        return named != device ? named : byId ?? LinkTo(device, "by-path") ?? LinkTo(device, "by-id") ?? device;
    }

    private string? LinkTo(string device, string kind)
    {
        var folder = Path.Combine(root, "dev", "serial", kind);
        return Directory.Exists(folder)
            ? Directory.GetFiles(folder).Order(StringComparer.Ordinal).FirstOrDefault(link => Device(link) == device)
            : null;
    }

    private bool HasOwnSerial(string device)
    {
        var folder = Device(Path.Combine(root, "sys", "class", "tty", Path.GetFileName(device)));
        while (folder is not null && !File.Exists(Path.Combine(folder, "idVendor")))
        {
            folder = Path.GetDirectoryName(folder);
        }

        var serial = folder is null ? null : Path.Combine(folder, "serial");
        return File.Exists(serial) && File.ReadAllText(serial).Trim() != CommonSerial;
    }
}
