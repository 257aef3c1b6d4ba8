using System.IO.Ports;
using System.Runtime.InteropServices;
using AgvEdge.Analysis.Devices;
using AgvEdge.Uwb.Links;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Faults;

/// <summary>Ports that will not open, are mixed up, or are meddled with.</summary>
[Collection(RealTime.Name)]
public class PortFaultTests
{
    private const uint Nobody = 65534;

    private static readonly Protocol Dwm1001 = Protocol.Find("dwm1001");

    [SkippableTheory]
    [InlineData("ttyS0", "write /dev/ttyS0")]
    [InlineData("/no/such/uwb-tag", "plug the tag in, or correct the name")]
    public async Task AWrongNameIsToldWithItsCure(string port, string cure)
    {
        using var bench = new FaultBench(Dwm1001, configure: tags => [tags[0] with { Port = port }]);
        await bench.ProblemAsync(cure);
    }

    [SkippableFact]
    public async Task AnUnsupportedBaudRateIsToldWithItsCure()
    {
        using var refused = new FaultBench(Dwm1001, configure: tags => [tags[0] with { Baud = 0 }]);
        await refused.ProblemAsync("set baud to a rate that the adapter supports");

        // A pseudo-terminal takes any rate, so the fall-back of an adapter's driver is played here.
        using var fallen =
            new FaultBench(Dwm1001, open: tag => SerialPorts.RunningAt(tag.BaudInEffect, SerialPorts.Open(tag.Port, 9600)));
        await fallen.ProblemAsync("runs at 9600 baud when set to 115200: set baud");
    }

    [SkippableFact]
    public async Task NoPermissionIsToldWithItsCure()
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new SkipException("The file-system user is Linux's.");
        }

        using var terminal = new PseudoTerminal();
        File.SetUnixFileMode(terminal.Port, UnixFileMode.None);
        using var bench =
            new FaultBench(Dwm1001, configure: tags => [tags[0] with { Port = terminal.Port }], open: OpenWithoutPrivilege);
        await bench.ProblemAsync("add this user to the port's group");
    }

    [SkippableFact]
    public async Task APortInUseIsToldAndTakenOnceItIsFree()
    {
        ITagPort other = null;
        using var bench = new FaultBench(Dwm1001, configure: tags =>
        {
            other = SerialPorts.Open(tags[0]);
            return tags;
        });
        await bench.ProblemAsync("another program has the port open: stop it");

        other.Dispose();
        await bench.AssertBackInUseAsync();
    }

    [SkippableFact]
    public async Task APortWithoutControlLinesIsUsed()
    {
        using var bench = new FaultBench(Dwm1001, configure: tags =>
        {
            using var port = new SerialPort(tags[0].Port);
            port.Open();
            Assert.Throws<IOException>(() => port.DtrEnable = true);
            return tags;
        });

        await bench.RoundsAsync(2);
        Assert.Empty(bench.Warnings);
    }

    [SkippableFact]
    public Task SwappedTagsAreNotUsedAndBothAreNamed() => FaultBench.WithEveryProtocolAsync(async protocol =>
    {
        var toldApart = true;
        using var bench = new FaultBench(protocol, tagCount: 3, configure: tags =>
        {
            toldApart = tags[0].DeviceId is not null;
            return toldApart
                ? [tags[0] with { Port = tags[2].Port }, tags[1], tags[2] with { Port = tags[0].Port }]
                : [tags[0] with { DeviceId = 1 }];
        });

        // A device that never tells its id cannot be checked, which must not pass for a match.
        await bench.ProblemAsync(toldApart ? "T1 and T3 are swapped" : "deviceId");
        if (toldApart)
        {
            await bench.ProblemAsync("T3 and T1 are swapped", tag: 2);
            await bench.RoundsAsync(3, tag: 1);
        }

        Assert.Empty(bench.RangesSince(0, tag: 0).Concat(bench.RangesSince(0, tag: 2)));
    });

    [SkippableFact]
    public Task AModemProbeIsSurvived() => FaultBench.WithEveryProtocolAsync(async protocol =>
    {
        // The returns of two probes open a DWM1001's shell.
        var modem = -1;
        using var bench = new FaultBench(
            protocol,
            device: protocol == Dwm1001 ? (settings, world) => new TwoModeDwm1001(settings, world, inShell: false) : null,
            configure: tags =>
            {
                modem =
                    Libc.Open(tags[0].Port, Libc.ReadWrite | Libc.NoControllingTerminal | Libc.NonBlocking | Libc.CloseOnExec);
                return tags;
            });
        for (var probe = 0; probe < 4; probe++)
        {
            Assert.Equal(3, Libc.Write(modem, "AT\r"u8));
            bench.Tag.Inject("AT\r"u8);
            await Task.Delay(150);
        }

        Assert.Equal(0, Libc.Close(modem));
        await bench.AssertBackInUseAsync();
    });

    /// <summary>
    /// Root opens any file, so one short-lived thread gives that right up. For other users the call does nothing.
    /// </summary>
    private static ITagPort OpenWithoutPrivilege(TagSettings tag) => Task.Factory.StartNew(
        () =>
        {
            var before = SetFileSystemUser(Nobody);
            try
            {
                return SerialPorts.Open(tag);
            }
            finally
            {
                _ = SetFileSystemUser(before);
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default).GetAwaiter().GetResult();

    [DllImport("libc", EntryPoint = "setfsuid")]
    private static extern uint SetFileSystemUser(uint user);
}
