using AgvEdge.Replaying;
using AgvEdge.Uwb.Captures;
using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Captures;

public sealed class ReplayTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly PoseList live = new();

    public static TheoryData<string> Protocols => [.. Protocol.All.Select(protocol => protocol.Name)];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Protocols))]
    public void AReplayGivesTheSamePosesToTheLastBit(string protocol)
    {
        var drive = Capture(5, 1 << 20, protocol);
        Assert.InRange(live.Poses.Count, 45, 55);
        Assert.Equal(live.Poses, PoseList.Replayed(folder.Path).Poses);
        Assert.Equal(live.Poses, PoseList.Replayed(folder.Path, drive.Configuration).Poses);
    }

    [Theory]
    [InlineData("dwm1001")]
    [InlineData("dw1000-twr")]
    public void FilesRotateUnderTheCapAndEachReplaysAlone(string protocol)
    {
        const int Cap = 900_000;
        var kept = folder.Write("capture-of-the-crash.agvcap", "kept by its owner");
        Capture(300, Cap, protocol);
        Assert.True(File.Exists(kept));
        File.Delete(kept);

        var files = CaptureFolder.FilesIn(folder.Path);
        Assert.InRange(files.Sum(file => new FileInfo(file).Length), 0.8 * Cap, Cap);
        Assert.DoesNotContain("capture-000001", files[0], StringComparison.Ordinal);
        var byTime = live.Poses.ToLookup(pose => pose.Estimate.Time, pose => pose.Estimate);
        foreach (var file in files[..^1])
        {
            var replayed = PoseList.Replayed(file);
            Assert.Empty(replayed.Warnings);
            var settled = replayed.Poses.Skip(80).Select(pose => pose.Estimate).ToList();
            Assert.NotEmpty(settled);
            Assert.All(settled, pose =>
                Assert.Contains(byTime[pose.Time], then => (then.Pose.Position - pose.Pose.Position).Length < 0.01));
        }
    }

    [Fact]
    public void OtherSettingsWorkOnTheSameBytesEvenIfTheyChangeWhatADriverWouldAsk()
    {
        var drive = Capture(5, 1 << 20, "dw1000-twr");
        var shifted = drive.Configuration with
        {
            EpochSeconds = 0.2,
            Anchors = [.. drive.Configuration.Anchors.Reverse()
                .Select(a => a with { Position = a.Position + new AgvEdge.Localization.Point3(100, 0, 0) })],
        };

        var replayed = PoseList.Replayed(folder.Path, shifted).Poses;

        Assert.InRange(replayed.Count, live.Poses.Count - 4, live.Poses.Count + 2);
        Assert.Equal(live.Poses[^1].Estimate.Pose.Position.X + 100, replayed[^1].Estimate.Pose.Position.X, 0.2);
        var renamed = drive.Configuration with { Tags = [.. drive.Configuration.Tags.Select(t => t with { Settings = t.Settings with { Id = "x" + t.Settings.Id } })] };
        Assert.Contains(
            "has no tag", Assert.Throws<InputException>(() => PoseList.Replayed(folder.Path, renamed)).Message,
            StringComparison.Ordinal);
    }

    [Fact]
    public void ACaptureCutAnywhereReplaysUpToTheCutWithAWarning()
    {
        Capture(3, 1 << 20, "dwm1001");
        var bytes = File.ReadAllBytes(CaptureFolder.FilesIn(folder.Path)[0]);
        for (var cut = 0; cut < bytes.Length; cut += cut < 30 || cut > bytes.Length - 230 ? 1 : 199)
        {
            // A power loss can leave zeros where the last blocks were.
            var replayed = Replayed([.. bytes[..cut], .. new byte[cut > 30 ? cut % 2 * 500 : 0]]);
            Assert.Equal(live.Poses.Take(replayed.Poses.Count), replayed.Poses);
            Assert.InRange(replayed.Poses.Count, live.Poses.Count * (double)cut / bytes.Length - 6, live.Poses.Count);
            Assert.True(
                cut > bytes.Length - 5 || replayed.Warnings.Any(warning => warning.Contains("cut off", StringComparison.Ordinal)),
                $"Cut at {cut}.");
        }
    }

    [Fact]
    public void DamageCostsOnlyItsOwnStretch()
    {
        Capture(5, 1 << 20, "dwm1001");
        var bytes = File.ReadAllBytes(CaptureFolder.FilesIn(folder.Path)[0]);
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var (at, junk) = (random.Next(4000, bytes.Length - 4000), new byte[random.Next(1, 50)]);
            random.NextBytes(junk);
            var replayed = Replayed([.. bytes[..at], .. junk, .. bytes[(at + random.Next(50))..]]);
            Assert.InRange(replayed.Poses.Count, live.Poses.Count - 8, live.Poses.Count + 2);
            Assert.Equal(live.Poses[^1].Estimate.Time, replayed.Poses[^1].Estimate.Time, 0.1);
            Assert.Contains(replayed.Warnings, warning => warning.Contains("damaged", StringComparison.Ordinal));
        }
    }

    [Fact]
    public void NonsenseBehindAGoodChecksumThrowsNothingButAnInputException()
    {
        var header = DriveCapture.HeaderOf(Capture(1, 1 << 20, "dwm1001").Configuration).ToBytes();
        using var file = File.OpenRead(CaptureFolder.FilesIn(folder.Path)[0]);
        var reader = new CaptureReader(file, "capture");
        Assert.True(reader.MoveNext());
        var noticed = 0;
        for (var seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            byte[][] payloads = [[.. header], reader.Events.ToArray()];
            var victim = payloads[seed % 4 == 0 ? 0 : 1];
            for (var i = random.Next(1, 6); i > 0; i--)
            {
                victim[random.Next(random.Next(2) == 0 ? 30 : victim.Length)] = (byte)random.Next(256);
            }

            var forged = new MemoryStream();
            CaptureFormat.WritePreamble(forged);
            CaptureFormat.WriteBlock(forged, BlockKind.Header, payloads[0]);
            CaptureFormat.WriteBlock(forged, BlockKind.Events, payloads[1]);
            CaptureFormat.WriteBlock(forged, BlockKind.End, []);
            var failure = Record.Exception(() => noticed += Replayed(forged.ToArray()).Warnings.Count > 0 ? 1 : 0);
            Assert.True(failure is null or InputException, $"Seed {seed}: {failure}");
        }

        Assert.InRange(noticed, 100, 400);
    }

    [Fact]
    public void ANewerVersionOrAnotherKindOfFileIsRefusedByName()
    {
        Assert.Contains(
            "version 2", Assert.Throws<InputException>(() => Replayed([.. "AGVCAP\r\n"u8, 2, 0])).Message,
            StringComparison.Ordinal);
        Assert.Contains(
            "not a capture", Assert.Throws<InputException>(() => Replayed([.. "time,tag\n"u8])).Message,
            StringComparison.Ordinal);
    }

    private static PoseList Replayed(byte[] bytes)
    {
        var list = new PoseList();
        new Replay(null, list, list).Play(new MemoryStream(bytes), "capture");
        return list;
    }

    private VirtualDrive Capture(double seconds, long maxBytes, string protocol)
    {
        var drive = new VirtualDrive(protocol, protocol, protocol);
        drive.Run(seconds, folder.Path, maxBytes, live);
        return drive;
    }
}
