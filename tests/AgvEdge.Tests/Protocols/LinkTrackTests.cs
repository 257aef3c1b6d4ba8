using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Protocols;

/// <summary>The captures are single real frames; every sequence of frames here is constructed.</summary>
public class LinkTrackTests
{
    private static readonly Decoding Decode = new("linktrack", "nooploop-linktrack");

    public static TheoryData<int> Kinds => [1, 4, 5];

    [SkippableFact]
    public void ARealNodeFrame3Decodes() => AssertCapture(
        "node-frame3.bin", 7262319, new(0, 2.850, -90.5f, -79.5f), new(1, 6.051, -91, -80), new(2, 7.304, -85, -79.5f),
        new(3, 5.350, -92, -80));

    [SkippableFact]
    public void ARealNodeFrame2Decodes() => AssertCapture(
        "node-frame2.bin", 1926842, new(0, 3.179, -88.5f, -79.5f), new(1, 5.548, -90, -80.5f), new(2, 6.728, -101, -79.5f),
        new(3, 4.651, -99, -80));

    [SkippableFact]
    public void ARealTagFrame0Decodes() =>
        AssertCapture("tag-frame0.bin", 71627, new(0, 3.125), new(1, 5.539), new(2, 6.861), new(3, 4.684));

    [SkippableTheory]
    [InlineData("node-frame0-user-data.bin", null)]
    [InlineData("system-common-frame0.bin", null)]
    [InlineData("setting-frame0-reply.bin", null)]
    [InlineData("error-frame0.bin", "same id")]
    public void OtherRealFramesAreSteppedOver(string file, string complaint)
    {
        Assert.Empty(Decode.AtEverySplit(Decode.Capture(file)).Rounds);
        var host = Decode.AtEverySplit([.. Decode.Capture(file), .. Frame(5, 1)]);
        Assert.Equal(Expected(1), Ranges(host));
        Assert.Equal((2, 0), (host[TagCounter.GoodFrame], host[TagCounter.DamagedFrame]));
        Assert.Equal(complaint is null ? 0 : 1, host.Complaints.Count);
        Assert.All(host.Complaints, said => Assert.Contains(complaint, said, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("55")]
    [InlineData("55 00")]
    [InlineData("55 01 07 02")]
    [InlineData("55 02 00 10 02 09")]
    [InlineData("55 03 FF 0F 02 01")]
    [InlineData("55 04 AC 00 02 01")]
    [InlineData("55 05 FF FF")]
    [InlineData("55 05 D2 02 02 01")]
    [InlineData("54 00")]
    [InlineData("52 00")]
    public void TheFrameBehindAFalseStartIsReportedWithItsLastByte(string falseStart)
    {
        foreach (var kind in (int[])[1, 4, 5])
        {
            var host = Decode.AtEverySplit([.. Wire.Hex(falseStart), .. Frame(kind, 1)]);
            Assert.Equal(Expected(1), Ranges(host));
            Assert.Equal(1, host[TagCounter.DamagedFrame]);
        }
    }

    /// <summary>Every cut of one frame, and those cuts of 255 more that add up with the bytes borrowed from the next.</summary>
    [Theory]
    [MemberData(nameof(Kinds))]
    public void ACutFrameCostsNoOtherAndGivesNoWrongRange(int kind)
    {
        for (var round = 1; round <= 256; round++)
        {
            var (cut, next) = (Frame(kind, round), Frame(kind, 1000));
            for (var length = 1; length < cut.Length; length++)
            {
                byte[] bytes = [.. cut[..length], .. next];
                if (round > 1 && LinkTrackFrame.Sum(bytes.AsSpan(0, cut.Length - 1)) != bytes[cut.Length - 1])
                {
                    continue;
                }

                var ranges = Ranges(Decode.Whole(bytes));
                Assert.Equal(Expected(1000), ranges.TakeLast(4));

                // A range that ends in a borrowed header byte is 349 m or more: no pose is fitted to that.
                Assert.Empty(ranges.SkipLast(4).Where(range => range.Metres < 349).Except(Expected(round)));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AFlippedBitCostsOnlyItsFrame(int kind)
    {
        for (var bit = 0; bit < 8 * Frame(kind, 2).Length; bit++)
        {
            var damaged = Frame(kind, 2);
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            var host = Decode.Whole([.. Frame(kind, 1), .. damaged, .. Frame(kind, 3)]);
            Assert.Equal([.. Expected(1), .. Expected(3)], Ranges(host));
            Assert.Equal(1, host[TagCounter.DamagedFrame]);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void NoiseBetweenFramesCostsNoneAndAllocatesNothing(int kind)
    {
        var random = new Random(kind);
        byte[] likely = [0x55, 0x55, 0x54, 0x52, 0, 1, 2, 4, 5, 0x32, 0xAC];
        var rounds = Enumerable.Range(1, 3000).ToArray();
        var bytes = rounds
            .SelectMany(round => (byte[])[.. Frame(kind, round), .. random.GetItems<byte>(likely, random.Next(12))])
            .ToArray();
        Assert.Equal(rounds.SelectMany(Expected), Ranges(Decode.Whole(bytes)));

        var host = new RecordingHost { OnlyCounts = true };
        var driver = host.Drive(Wire.Tag("linktrack"));
        Assert.Equal(0, Allocations.During(() => driver.Receive(bytes, 0)));
    }

    [Fact]
    public void AnotherTagsFrameInUserDataGivesNoRange()
    {
        var quoted = Frame(5, 9, id: 7);
        var relay = Sealed(
            [0x55, 2, .. Wire.LittleEndian(16 + quoted.Length, 2), 2, 1, 0, 0, 0, 0, 1, 2, 7, (byte)quoted.Length, 0, .. quoted]);
        var host = Decode.AtEverySplit([.. relay, .. Frame(5, 1), .. relay]);
        Assert.Equal(Expected(1), Ranges(host));
        Assert.Equal(0, host[TagCounter.DamagedFrame]);
    }

    [Fact]
    public void TagFrame0sUnchangedRangesAreHeldOver()
    {
        var host = Decode.Whole([
            .. TagFrame(1, [2000, 3000]), .. TagFrame(2, [2001, 3000]),
            .. TagFrame(3, [2002, 3000]), .. TagFrame(4, [2002, 3005])]);
        Assert.Equal([(0, 2), (1, 3), (0, 2.001), (0, 2.002), (1, 3.005)], Ranges(host));
        Assert.Equal(3, host[TagCounter.HeldOverRange]);
    }

    [Fact]
    public void ARangeHeldSinceBeforeThePortOpenedIsNeverUsed()
    {
        var host = new RecordingHost();
        var driver = host.Drive(Wire.Tag("linktrack"));
        driver.Start(0);
        driver.Receive([.. TagFrame(1, [2000, 3000]), .. TagFrame(2, [2001, 3000])], 0.1);
        Assert.Equal([(0, 2.001)], Ranges(host));
        Assert.Empty(host.Sent);
    }

    [Fact]
    public void ANegativeRangeStaysNegative() => Assert.Equal([(0, -0.091)], Ranges(Decode.Whole(TagFrame(1, [-91]))));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void AnAnchorIsNamedAndGivesNoRange(int kind)
    {
        var host = Decode.Whole(kind == 1 ? [0x55, 0, .. new byte[893], 0xEE] : Frame(kind, 1, role: 1));
        Assert.Empty(host.Rounds);
        Assert.Contains("anchor", Assert.Single(host.Complaints), StringComparison.Ordinal);
    }

    [Fact]
    public void ATagSetToAFrameThatIsNotReadIsToldTheCure() =>
        Assert.Contains(
            "Node_Frame3", Assert.Single(Decode.Whole(Sealed([0x55, 3, 28, 0, 2, 1, .. new byte[21]])).Complaints),
            StringComparison.Ordinal);

    private static void AssertCapture(string file, uint systemTime, params Reading[] expected)
    {
        var host = Decode.AtEverySplit(Decode.Capture(file));
        Assert.Equal(systemTime, Assert.Single(host.Rounds).Round.DeviceMilliseconds);
        Assert.Equal(expected, host.Readings);
        Assert.Equal((1UL, 1, 0), (host.DeviceId.Value, host[TagCounter.GoodFrame], host[TagCounter.DamagedFrame]));
    }

    private static (int Anchor, double Metres)[] Ranges(RecordingHost host) =>
        [.. host.Readings.Select(reading => (reading.AnchorAddress, reading.Metres))];

    private static int[] Millimetres(int round) => [2000 + round, 9000 + 3 * round, 12_000 + 2 * round, 70_000 - round];

    private static (int Anchor, double Metres)[] Expected(int round) =>
        [.. Millimetres(round).Select((range, anchor) => (anchor, range / 1000.0))];

    private static byte[] Frame(int kind, int round, byte role = 2, byte id = 1)
    {
        if (kind == 1)
        {
            return TagFrame(round, Millimetres(round));
        }

        var (time, reserved) = (Wire.LittleEndian(20 * round, 4), new byte[kind == 4 ? 6 : 0]);
        byte[] head = kind == 4 ? [.. time, .. new byte[108]] : [0, 0, 0, 0, .. time, .. new byte[6]];
        var blocks = Millimetres(round)
            .SelectMany((range, anchor) => (byte[])[1, (byte)anchor, .. Wire.LittleEndian(range, 3), 170, 160, .. reserved])
            .ToArray();
        return Sealed(
            [0x55, (byte)kind, .. Wire.LittleEndian(8 + head.Length + blocks.Length, 2), role, id, .. head, 4, .. blocks]);
    }

    private static byte[] TagFrame(int round, int[] millimetres) => Sealed(
    [
        0x55, 1, 1, 2, .. new byte[18], .. millimetres.SelectMany(range => Wire.LittleEndian(range, 3)),
        .. new byte[90 - 3 * millimetres.Length],
        .. Wire.LittleEndian(20 * round, 4), .. new byte[11],
    ]);

    private static byte[] Sealed(byte[] covered) => [.. covered, (byte)covered.Sum(value => value)];
}
