using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Protocols;

/// <summary>What must hold for each line of the protocol table, tried on its stand-in's output.</summary>
public class EveryProtocolTests
{
    private static readonly int[] Anchors = [0, 1, 2, 3];

    public static TheoryData<string> Names => [.. Protocol.All.Select(protocol => protocol.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheStandInsRangesArriveTenTimesASecond(string protocol)
    {
        var host = Talk(protocol, 3).Host;
        Assert.InRange(host.Rounds.Count, 29, 31);
        Assert.All(host.Rounds, each => Assert.Equal(Anchors, each.Readings.Select(reading => reading.AnchorAddress)));
        Assert.All(host.Rounds, each => Assert.All(
            each.Readings, reading => Assert.Equal(Metres(reading.AnchorAddress, each.Round.Time), reading.Metres, 0.01)));
        Assert.Equal(0, host[TagCounter.DamagedFrame]);
        Assert.Empty(host.Complaints);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AFileGivesTheLiveRangesHoweverItIsSplit(string protocol)
    {
        var (settings, tag) = (Wire.Tag(protocol), Talk(protocol, 0.3));
        var bytes = Output(tag);
        Assert.NotEmpty(tag.Host.Readings);
        Assert.Equal(tag.Host.Readings, RecordingHost.Decode(settings, bytes.Chunk(1)).Readings);
        for (var at = 0; at <= bytes.Length; at++)
        {
            Assert.Equal(tag.Host.Readings, RecordingHost.Decode(settings, bytes[..at], bytes[at..]).Readings);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void DamageCausesNoLastingLossOfSync(string protocol)
    {
        var tag = Talk(protocol, 0.5);
        var bytes = Output(tag);
        var expected = tag.Host.Readings.Skip(Anchors.Length).ToList();
        for (var seed = 0; seed < 1000; seed++)
        {
            var random = new Random(seed);
            byte[] input = [.. Mutate(bytes, random), .. bytes];
            var host = RecordingHost.Decode(Wire.Tag(protocol), input.Chunk(random.Next(1, 2000)));
            Assert.True(host.Readings.TakeLast(expected.Count).SequenceEqual(expected), $"Seed {seed} lost good rounds.");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ALiveDriverOutlivesNoise(string protocol)
    {
        var bytes = Output(Talk(protocol, 0.3));
        for (var seed = 0; seed < 30; seed++)
        {
            var (random, bench) = (new Random(seed), new TagBench(Anchors));
            var tag = Connect(bench, protocol);
            for (var i = 0; i < 20; i++)
            {
                tag.Send(Mutate(bytes, random));
                bench.Run(0.1 * random.NextDouble());
            }

            bench.Run(3);
            tag.Host.Rounds.Clear();
            bench.Run(1);
            Assert.True(tag.Host.Rounds.Count is >= 9 and <= 11, $"Seed {seed} gave {tag.Host.Rounds.Count} rounds a second.");
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ADriverAllocatesNothing(string protocol)
    {
        // A site too large for one request, so that the choice of anchors runs too.
        int[] site = [.. Enumerable.Range(0, 50)];
        var bench = new TagBench(site);
        var tag = Connect(bench, protocol);
        bench.Run(3);
        var (bytes, random) = (Output(tag), new Random(1));
        var noise = Enumerable.Range(0, 50).Select(i => (Time: 3.1 + 0.1 * i, Bytes: Mutate(bytes, random)));
        var calls = tag.Calls.Concat(noise).ToArray();

        // The first run pays for static fields.
        Replay();
        var (allocated, readings) = Replay();
        Assert.Equal(0, allocated);
        Assert.InRange(readings, tag.Host.ReadingCount, int.MaxValue);

        (long Allocated, int Readings) Replay()
        {
            var host = new RecordingHost { OnlyCounts = true };
            var driver = host.Drive(Wire.Tag(protocol), site);
            var used = Allocations.During(() =>
            {
                driver.Start(0);
                foreach (var call in calls)
                {
                    BenchTag.Serve(driver, call.Bytes, call.Time);
                }
            });
            return (used, host.ReadingCount);
        }
    }

    private static double Metres(int anchor, double now) => 3 + 2 * anchor + 0.1 * now;

    private static BenchTag Connect(TagBench bench, string protocol)
    {
        var tag = bench.Add(Wire.Tag(protocol));
        tag.Hears = now => [.. Anchors.Select(anchor => new Reading(anchor, Metres(anchor, now)))];
        return tag;
    }

    private static BenchTag Talk(string protocol, double seconds)
    {
        var bench = new TagBench(Anchors);
        var tag = Connect(bench, protocol);
        bench.Run(seconds);
        return tag;
    }

    private static byte[] Output(BenchTag tag) => [.. tag.Calls.SelectMany(call => call.Bytes)];

    /// <summary>Replaces a few stretches with noise, or with pieces from elsewhere, and cuts the end off.</summary>
    private static byte[] Mutate(byte[] original, Random random)
    {
        var bytes = original;
        for (var edits = random.Next(1, 8); edits > 0; edits--)
        {
            var piece = original.Skip(random.Next(original.Length)).Take(random.Next(60)).ToArray();
            if (random.Next(2) == 0)
            {
                random.NextBytes(piece);
            }

            var at = random.Next(bytes.Length + 1);
            bytes = [.. bytes[..at], .. piece, .. bytes.Skip(at + random.Next(30))];
        }

        return bytes[..random.Next(bytes.Length + 1)];
    }
}
