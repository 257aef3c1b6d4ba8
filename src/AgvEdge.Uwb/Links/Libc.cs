using System.Runtime.InteropServices;

namespace AgvEdge.Uwb.Links;

/// <summary>
/// The system calls that wait on and move bytes with no allocation and no helper thread. The numbers are Linux's.
/// </summary>
internal static partial class Libc
{
    public const short PollIn = 1;
    public const int ReadWrite = 2, NoControllingTerminal = 0x100, NonBlocking = 0x800, CloseOnExec = 0x80000;
    public const int LockExclusiveNow = 2 | 4;
    public const int NotPermitted = 1, Interrupted = 4, TryAgain = 11, AccessDenied = 13, Busy = 16;

    private const string Library = "libc";

    public static int Poll(Span<PollRequest> requests, int milliseconds) => Poll(requests, (nuint)requests.Length, milliseconds);

    public static int Read(int descriptor, Span<byte> buffer) => (int)Read(descriptor, buffer, (nuint)buffer.Length);

    public static int Write(int descriptor, ReadOnlySpan<byte> bytes) => (int)Write(descriptor, bytes, (nuint)bytes.Length);

    /// <summary>The baud rate that a terminal's driver has really set; null if it does not say.</summary>
    public static int? BaudOf(int descriptor)
    {
        // TCGETS2 fills a struct termios2, whose last member is the output speed.
        const nuint GetTermios2 = 0x802C542A;
        Span<int> termios = stackalloc int[11];
        return Control(descriptor, GetTermios2, termios) == 0 && termios[^1] > 0 ? termios[^1] : null;
    }

    /// <summary>Ends a terminal's exclusive mode (TIOCNXCL).</summary>
    public static void Share(int descriptor) => _ = Control(descriptor, 0x540D, []);

    [LibraryImport(Library, EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Open(string path, int flags);

    [LibraryImport(Library, EntryPoint = "close")]
    public static partial int Close(int descriptor);

    [LibraryImport(Library, EntryPoint = "flock", SetLastError = true)]
    public static partial int Lock(int descriptor, int operation);

    [LibraryImport(Library, EntryPoint = "isatty")]
    public static partial int IsTerminal(int descriptor);

    [LibraryImport(Library, EntryPoint = "ioctl")]
    private static partial int Control(int descriptor, nuint request, Span<int> argument);

    [LibraryImport(Library, EntryPoint = "poll")]
    private static partial int Poll(Span<PollRequest> requests, nuint count, int milliseconds);

    [LibraryImport(Library, EntryPoint = "read", SetLastError = true)]
    private static partial nint Read(int descriptor, Span<byte> buffer, nuint count);

    [LibraryImport(Library, EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nuint count);

    /// <summary>C's struct pollfd. A negative descriptor is passed over.</summary>
    [StructLayout(LayoutKind.Sequential)]
    internal struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }
}
