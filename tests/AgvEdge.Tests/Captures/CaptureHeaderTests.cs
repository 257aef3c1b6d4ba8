using AgvEdge.Uwb.Captures;

namespace AgvEdge.Tests.Captures;

public class CaptureHeaderTests
{
    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(1e300)]
    [InlineData(1e12)]
    public void AnAnchorThatIsNowhereIsRefusedWithAMessage(double x)
    {
        using var folder = new TempFolder();
        new VirtualDrive("dwm1001", "dwm1001").Run(0.5, folder.Path, maxBytes: 1_000_000);
        var file = Assert.Single(CaptureFolder.FilesIn(folder.Path));
        var good = new CaptureReader(new MemoryStream(File.ReadAllBytes(file)), file);
        Assert.True(good.MoveNext());
        using (var stream = File.Create(file))
        {
            var header =
                good.Header with { Anchors = [(good.Header.Anchors[0].Id, new(x, 5, 6)), .. good.Header.Anchors.Skip(1)] };
            CaptureFormat.WritePreamble(stream);
            CaptureFormat.WriteBlock(stream, BlockKind.Header, header.ToBytes());
            CaptureFormat.WriteBlock(stream, BlockKind.Events, good.Events);
        }

        Assert.Contains(file, Assert.Throws<InputException>(() => PoseList.Replayed(file)).Message, StringComparison.Ordinal);
    }
}
