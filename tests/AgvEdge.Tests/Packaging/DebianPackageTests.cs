using System.Diagnostics;

namespace AgvEdge.Tests.Packaging;

/// <summary>
/// The package's scripts, on a root folder of their own, with stand-ins for the compiler and for systemd's commands.
/// </summary>
public sealed class DebianPackageTests : IDisposable
{
    private readonly TempFolder root = new();

    public void Dispose() => root.Dispose();

    [SkippableFact]
    public async Task ThePackageHoldsWhatTheUnitRunsAndProtectsEveryFileInEtc()
    {
        Skip.IfNot(File.Exists("/usr/bin/dpkg-deb") && File.Exists("/usr/bin/readelf"), "dpkg-deb or readelf is absent.");
        await ShellAsync("""
            for name in clang aarch64-linux-gnu-gcc aarch64-linux-gnu-objcopy; do ln -s /bin/true bin/$name; done
            cat >bin/dotnet <<'END'
            #!/bin/sh
            [ "$1" = msbuild ] && exec echo 1.2.0-rc1
            while [ "$1" != -o ]; do shift; done
            mkdir -p "$2" && cp /bin/true "$2/agv-edge" && cp /bin/true "$2/libSystem.IO.Ports.Native.so"
            END
            chmod +x bin/dotnet
            for name in build-deb.sh systemd config docs hardware-docs README.md LICENSE; do cp -r "$CHECKOUT/$name" .; done
            ./build-deb.sh arm64
            dpkg-deb --raw-extract artifacts/agv-edge_1.2.0~rc1_arm64.deb unpacked
            """);

        var unit = await File.ReadAllLinesAsync(root["unpacked/usr/lib/systemd/system/agv-edge.service"]);
        var command = unit.Single(line => line.StartsWith("ExecStart=", StringComparison.Ordinal)).Split('=', ' ');
        var executable = File.ResolveLinkTarget(root["unpacked" + command[1]], returnFinalTarget: true)!;
        Assert.True(executable.Exists);
        Assert.True(File.Exists(Path.Combine(executable.FullName, "../libSystem.IO.Ports.Native.so")));

        var conffiles = await File.ReadAllLinesAsync(root["unpacked/DEBIAN/conffiles"]);
        Assert.Contains(command[^1], conffiles);
        Assert.Equal(
            Directory.GetFiles(root["unpacked/etc"], "*", SearchOption.AllDirectories).Order(),
            conffiles.Select(name => root["unpacked" + name]).Order());
        Assert.Matches(@"\nDepends: libc6 \(>= 2\.\d+\)", await File.ReadAllTextAsync(root["unpacked/DEBIAN/control"]));
    }

    [SkippableTheory]
    [InlineData("postinst configure", "daemon-reload\ntry-restart agv-edge.service\n")]
    [InlineData("postinst abort-upgrade", "")]
    [InlineData("prerm upgrade 2.0", "")]
    [InlineData("prerm remove", "stop agv-edge.service\n")]
    public async Task NoScriptStartsAStoppedServiceAndOnlyRemovalStopsIt(string script, string expected)
    {
        await MaintainAsync(script);

        Assert.Equal(expected, await File.ReadAllTextAsync(root["calls"]));
    }

    [SkippableFact]
    public async Task PurgeKeepsAndNamesCaptures()
    {
        Directory.CreateDirectory(root["var/lib/agv-edge/captures"]);
        var capture = root.Write("var/lib/agv-edge/captures/drive.agvcap", "bytes");

        Assert.Contains("/var/lib/agv-edge", await MaintainAsync("postrm purge"), StringComparison.Ordinal);
        Assert.True(File.Exists(capture));
    }

    [SkippableFact]
    public async Task PurgeRemovesAnEmptyStateFolder()
    {
        Directory.CreateDirectory(root["var/lib/agv-edge"]);

        Assert.Empty(await MaintainAsync("postrm purge"));
        Assert.False(Directory.Exists(root["var/lib/agv-edge"]));
    }

    private Task<string> MaintainAsync(string script) => ShellAsync($"""
        mkdir -p run/systemd/system
        touch calls
        ln -s /bin/true bin/systemd-sysusers
        printf '#!/bin/sh\necho "$*" >>calls\n' >bin/systemctl
        chmod +x bin/systemctl
        DPKG_ROOT=$PWD "$CHECKOUT"/systemd/debian/{script}
        """);

    private Task<string> ShellAsync(string script)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "The package's scripts need Linux.");
        return Tool.RunAsync(new ProcessStartInfo("sh", ["-ec", $"mkdir bin\nPATH=$PWD/bin:$PATH\n{script}"])
        {
            WorkingDirectory = root.Path,
            Environment = { ["CHECKOUT"] = Repository.Root },
        });
    }
}
