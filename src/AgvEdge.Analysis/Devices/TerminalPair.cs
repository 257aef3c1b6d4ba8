using System.Runtime.InteropServices;
using System.Text;
using AgvEdge.Uwb.Links;

namespace AgvEdge.Analysis.Devices;

/// <summary>
/// Both ends of one pseudo-terminal, in raw mode. The slave is held open so that its mode and number outlast a host that
/// comes and goes.
/// </summary>
internal sealed partial class TerminalPair : IDisposable
{
    private const int Closed = -1;
    private const int SetNow = 0;
    private const int ReadsBetweenSharing = 128;

    // More than a termios or a device's path takes on any system. The termios is only passed on, so its layout is no matter.
    private const int ScratchLength = 256;

    // O_NOCTTY | O_NONBLOCK | O_CLOEXEC; a child process that inherited the master would prevent a hang-up. They are given
    // on opening because fcntl is variadic, and so cannot be imported on Apple's ARM.
    private static readonly int Flags = OperatingSystem.IsMacOS()
        ? Libc.ReadWrite | 0x20000 | 0x4 | 0x1000000
        : Libc.ReadWrite | Libc.NoControllingTerminal | Libc.NonBlocking | Libc.CloseOnExec;

    private int master = Closed;
    private int slave = Closed;
    private uint reads;

    public TerminalPair()
    {
        try
        {
            master = Check(OpenMaster(Flags));
            Check(Grant(master));
            Check(Unlock(master));

            Span<byte> scratch = stackalloc byte[ScratchLength];
            Check(SlaveName(master, scratch, ScratchLength) == 0 ? 0 : -1);
            Device = Encoding.UTF8.GetString(scratch[..scratch.IndexOf((byte)0)]);
            slave = Check(Libc.Open(Device, Flags));

            Check(GetMode(slave, scratch));
            MakeRaw(scratch);
            Check(SetMode(slave, SetNow, scratch));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The slave's path.</summary>
    public string Device { get; }

    public int Read(Span<byte> buffer)
    {
        // A real port leaves exclusive mode at its last close. Held open here, it would stay barred after a host is killed.
        if (OperatingSystem.IsLinux() && reads++ % ReadsBetweenSharing == 0)
        {
            Libc.Share(slave);
        }

        return Math.Max(0, Libc.Read(master, buffer));
    }

    public void Write(ReadOnlySpan<byte> bytes) => _ = Libc.Write(master, bytes);

    public void HangUp() => Release(ref master);

    public void Dispose()
    {
        Release(ref master);
        Release(ref slave);
    }

    private static void Release(ref int descriptor)
    {
        if (descriptor != Closed)
        {
            _ = Libc.Close(descriptor);
            descriptor = Closed;
        }
    }

    private static int Check(int result) =>
        result >= 0 ? result : throw new IOException($"Cannot make a pseudo-terminal: {Marshal.GetLastPInvokeErrorMessage()}.");

    [LibraryImport("libc", EntryPoint = "posix_openpt", SetLastError = true)]
    private static partial int OpenMaster(int flags);

    [LibraryImport("libc", EntryPoint = "grantpt", SetLastError = true)]
    private static partial int Grant(int master);

    [LibraryImport("libc", EntryPoint = "unlockpt", SetLastError = true)]
    private static partial int Unlock(int master);

    [LibraryImport("libc", EntryPoint = "ptsname_r", SetLastError = true)]
    private static partial int SlaveName(int master, Span<byte> name, nuint capacity);

    [LibraryImport("libc", EntryPoint = "tcgetattr", SetLastError = true)]
    private static partial int GetMode(int descriptor, Span<byte> termios);

    [LibraryImport("libc", EntryPoint = "cfmakeraw")]
    private static partial void MakeRaw(Span<byte> termios);

    [LibraryImport("libc", EntryPoint = "tcsetattr", SetLastError = true)]
    private static partial int SetMode(int descriptor, int when, ReadOnlySpan<byte> termios);
}
