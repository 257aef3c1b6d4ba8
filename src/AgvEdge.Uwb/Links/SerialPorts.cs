using System.IO.Ports;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Uwb.Links;

/// <summary>Opens serial ports, and says in a user's words why one will not open.</summary>
internal static class SerialPorts
{
    public const string InUse =
        "another program has the port open: stop it (a second agv-edge, a terminal or ModemManager; `fuser` names it)";

    public const string NoPermission =
        "no permission to open the port: add this user to the port's group (`usermod -aG dialout USER`) and log in again";

    private const string OtherBaud = "set baud to a rate that the adapter supports";

    /// <exception cref="IOException">With a message that gives the cure.</exception>
    public static ITagPort Open(TagSettings tag) => Open(tag.Port, tag.BaudInEffect);

    public static ITagPort Open(string name, int baud)
    {
        if (!OperatingSystem.IsWindows() && !File.Exists(name))
        {
            var bare = Path.GetFileName(name);
            throw new IOException(name == bare || (File.Exists($"/dev/{bare}") && !Directory.Exists(name))
                ? $"a port is named by its whole path: write /dev/{bare}"
                : "there is no such port: plug the tag in, or correct the name (`agv-edge probe` lists the ports)");
        }

        return OperatingSystem.IsLinux() ? RunningAt(baud, new LinuxPort(name, baud)) : new PortablePort(SetUp(name, baud));
    }

    /// <summary>A Linux driver that lacks a rate reports no error: it takes another. Such a port is closed again.</summary>
    public static ITagPort RunningAt(int baud, ITagPort port)
    {
        // Ten bits stay in step with this much between the two ends.
        const double Tolerance = 0.04;
        if (Libc.BaudOf(port.Descriptor) is { } actual && Math.Abs(actual - baud) > Tolerance * baud)
        {
            port.Dispose();
            throw new IOException($"the port runs at {actual} baud when set to {baud}: {OtherBaud}");
        }

        return port;
    }

    /// <summary>
    /// Opens the port as 8N1 with no flow control, and drops the bytes that were waiting: nobody knows their age.
    /// </summary>
    public static SerialPort SetUp(string name, int baud)
    {
        try
        {
            try
            {
                // USB devices wait for DTR, and dropping it resets some boards.
                return SetUp(name, baud, controlLines: true);
            }
            catch (IOException)
            {
                // Pseudo-terminals and three-wire UARTs have no control lines.
                return SetUp(name, baud, controlLines: false);
            }
        }
        catch (UnauthorizedAccessException refusal)
        {
            throw new IOException(OperatingSystem.IsWindows() ? InUse : $"{NoPermission}; or {InUse}", refusal);
        }
        catch (Exception failure) when (failure is IOException or ArgumentException)
        {
            throw new IOException(
                $"the port cannot be set to {baud} baud ({failure.Message.TrimEnd('.')}): check its name, and {OtherBaud}",
                failure);
        }
    }

    /// <summary>Closing waits for unsent bytes, which a stuck line never takes.</summary>
    public static void Close(SerialPort port)
    {
        Try(port.DiscardOutBuffer);
        Try(port.Dispose);
    }

    public static bool IsLineFault(Exception failure) =>
        failure is IOException or InvalidOperationException or UnauthorizedAccessException or TimeoutException;

    private static SerialPort SetUp(string name, int baud, bool controlLines)
    {
        var port = new SerialPort(name, baud)
        {
            DtrEnable = controlLines,
            RtsEnable = controlLines,
            ReadTimeout = 50,
            WriteTimeout = 20,
        };
        try
        {
            port.Open();
            port.DiscardInBuffer();
            return port;
        }
        catch
        {
            Close(port);
            throw;
        }
    }

    private static void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception failure) when (IsLineFault(failure))
        {
            // The device is gone, which leaves nothing to tidy.
        }
    }
}
