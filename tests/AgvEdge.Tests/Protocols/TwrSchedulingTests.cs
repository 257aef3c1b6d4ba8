using AgvEdge.Uwb.Protocols;
using static AgvEdge.Tests.Protocols.Wire;

namespace AgvEdge.Tests.Protocols;

public class TwrSchedulingTests
{
    [Fact]
    public void TagsRangeInTurnOnceAnEpoch()
    {
        var (bench, tags) = Vehicle(8);
        bench.Run(5);
        Assert.All(tags, tag => Assert.InRange(tag.Host.Rounds.Count, 49, 51));
        var turns = tags
            .SelectMany(tag => RangingRequests(tag).Zip(tag.Host.Rounds, (a, b) => (Start: a.Time, End: b.Round.Time)))
            .Order().ToList();
        Assert.All(turns.Zip(turns.Skip(1)), pair => Assert.True(pair.First.End <= pair.Second.Start, $"{pair} overlap."));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void ASilentTagCostsTheOthersOneTimeoutAndComesBack(int silent)
    {
        var (bench, tags) = Vehicle(8);
        bench.Run(0.99);
        tags[silent].Deaf = true;
        bench.Run(5);
        Assert.InRange(tags[1].Host.Rounds.Count, 58, 60);
        Assert.Equal(10, tags[silent].Host.Rounds.Count);
        tags[silent].Deaf = false;
        bench.Run(1);
        Assert.InRange(tags[silent].Host.Rounds.Count, 17, 21);
    }

    [Fact]
    public void AReplyHeldUpByAStallIsNotUsed()
    {
        var (bench, tags) = Vehicle(8, tagCount: 1);
        bench.Run(0.008);
        bench.Stall(1);
        bench.Run(0.005);
        Assert.Empty(tags[0].Host.Rounds);
        Assert.Equal(1, tags[0].Host[TagCounter.LateRound]);
    }

    [Fact]
    public void EveryAnchorOfALargeSiteIsTriedWhileTheHeardOnesAreKept()
    {
        var (bench, tags) = Vehicle(100);
        bench.Run(8);
        var asked = tags.SelectMany(RangingRequests).Where(request => request.Time > 3)
            .SelectMany(request => request.Bytes[18..^4].Chunk(2)).Select(address => address[0] + 256 * address[1]);
        Assert.Equal(Enumerable.Range(0, 100), asked.Distinct().Order());
        Assert.All(tags[0].Host.Rounds[30..], round => Assert.InRange(round.Readings.Length, 6, 8));
    }

    [Theory]
    [InlineData(200, 150, 2)]
    [InlineData(4096, 4000, 19)]
    public void AVehicleFindsItsAnchorsAndKeepsThemAsItDrives(int anchorCount, int place, double searchSeconds)
    {
        var (bench, tags) = Vehicle(anchorCount, place: now => place + now / 2);
        bench.Run(searchSeconds + 30);
        var rounds = tags.SelectMany(tag => tag.Host.Rounds).Where(each => each.Round.Time > searchSeconds).ToList();
        Assert.InRange(rounds.Count, 890, 910);
        Assert.InRange(rounds.Min(each => each.Readings.Length), 4, 8);
    }

    [Fact]
    public void ASiteWithoutNumberedAnchorsIsExplained()
    {
        var (bench, tags) = Vehicle(0);
        bench.Run(1);
        Assert.Contains("no anchor", Assert.Single(tags[0].Host.Complaints));
    }

    private static IEnumerable<(double Time, byte[] Bytes)> RangingRequests(BenchTag tag) =>
        tag.Requests.Where(request => request.Bytes[17] > 0);

    /// <summary>Anchors stand 5 m apart along an aisle, and are heard within four places of the vehicle's.</summary>
    private static (TagBench Bench, BenchTag[] Tags) Vehicle(int anchorCount, int tagCount = 3, Func<double, double> place = null)
    {
        int[] anchors = [.. Enumerable.Range(0, anchorCount)];
        var bench = new TagBench(anchors);
        BenchTag[] tags = [.. Enumerable.Range(0, tagCount).Select(_ => bench.Add(Tag("dw1000-twr")))];
        foreach (var tag in tags)
        {
            tag.Hears = now => Heard(place?.Invoke(now) ?? 3.5);
        }

        return (bench, tags);

        static Reading[] Heard(double at) =>
            [.. Enumerable.Range((int)at - 3, 8).Select(anchor => new Reading(anchor, double.Hypot(5 * (anchor - at), 3)))];
    }
}
