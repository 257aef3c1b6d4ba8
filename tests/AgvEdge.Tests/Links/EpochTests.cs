using AgvEdge.Localization;
using AgvEdge.Uwb.Epochs;

namespace AgvEdge.Tests.Links;

public class EpochTests
{
    [Fact]
    public void TheAssemblerAgreesWithTheRuleWrittenOut()
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var random = new Random(seed);
            var sink = new ScriptedPipeline(1);
            var assembler = new EpochAssembler(3, 0.1, sink);
            var expected = new List<List<(int Centiseconds, RangeMeasurement Range)>>();
            for (int i = 0, clock = 0; i < 300; i++, clock += random.Next(4))
            {
                var range = new RangeMeasurement(1.7e9 * (seed % 2) + clock / 100.0, random.Next(3), random.Next(12), i + 1);
                if (expected.Count == 0
                    || clock - expected[^1][0].Centiseconds >= 10
                    || expected[^1].Any(held => (held.Range.Tag, held.Range.Anchor) == (range.Tag, range.Anchor)))
                {
                    expected.Add([]);
                }

                expected[^1].Add((clock, range));
                assembler.Add(range);
            }

            assembler.Flush();
            Assert.Equal(
                expected.Select(epoch => epoch.Select(held => held.Range)),
                sink.Epochs.Select(epoch => epoch.Ranges.AsEnumerable()));
        }
    }

    [Theory]
    [InlineData(0.001, 0.002)]
    [InlineData(0.033, 0.066)]
    [InlineData(0.01, 0.095)]
    [InlineData(0.045, 0.05)]
    public void EachEpochHoldsEveryTagAndClosesWithItsLastRange(double second, double third)
    {
        var rig = new ScriptedPipeline(3);
        for (var round = 0; round < 50; round++)
        {
            rig.Report(0, round / 10.0);
            rig.Report(1, round / 10.0 + second);
            rig.Report(2, round / 10.0 + third);
        }

        var longestPause = Math.Max(Math.Max(second, third - second), 0.1 - third);
        Assert.InRange(rig.Epochs.Count, 49, 52);
        Assert.All(rig.Epochs.Skip(3), epoch =>
        {
            Assert.Equal(6, epoch.Ranges.Length);
            Assert.Equal(epoch.Time, epoch.ClosedAt);
            Assert.True(longestPause < 0.06 || epoch.Time - epoch.Ranges[0].Time < 0.04, "The long pause lies inside the epoch.");
        });
    }

    [Fact]
    public void ASilentTagIsWaitedForOnlyOnce()
    {
        var rig = new ScriptedPipeline(3);
        for (var round = 0; round < 40; round++)
        {
            for (var tag = 0; tag < (round < 20 ? 3 : 2); tag++)
            {
                rig.Report(tag, round / 10.0 + tag / 100.0);
            }
        }

        var late = Assert.Single(rig.Epochs, epoch => epoch.ClosedAt > epoch.Time);
        Assert.Equal(2.07, late.ClosedAt, 6);
        Assert.All(rig.Epochs.Where(epoch => epoch.Time > 2), epoch => Assert.Equal(4, epoch.Ranges.Length));
        Assert.Equal([false, false, true], Enumerable.Range(0, 3).Select(tag => rig.Pipeline.Health(tag, rig.Now).Silent));
        Assert.Equal(10, rig.Pipeline.Health(0, rig.Now).Rate, 0.5);
    }

    [Fact]
    public void EmptyEpochsBeginWhenTheTagsAreOverdue()
    {
        var rig = new ScriptedPipeline(2);
        for (var round = 0; round <= 10; round++)
        {
            rig.Report(0, round * 0.12);
            rig.Report(1, round * 0.12);
        }

        rig.RunUntil(2.2);

        var empty = rig.Epochs.Where(epoch => epoch.Ranges.Length == 0).Select(epoch => Math.Round(epoch.Time, 6));
        Assert.Equal(Enumerable.Range(0, 9).Select(i => Math.Round(1.2 + 1.5 * 0.12 + i * 0.1, 6)), empty);
    }

    [Fact]
    public void EmptyEpochsComeWithNoTagAtAllAndDoNotPileUpInAStall()
    {
        var rig = new ScriptedPipeline(2);
        rig.RunUntil(1);
        Assert.Equal(9, rig.Epochs.Count);

        rig.Pipeline.Tick(60);
        Assert.Equal(10, rig.Epochs.Count);
        Assert.Equal(59.95, rig.Epochs[^1].Time, 6);
    }

    [Fact]
    public void AnEpochMuchShorterThanTheTagsPeriodIsWarnedOfOnce()
    {
        var rig = new ScriptedPipeline(2);
        for (var second = 0; second < 20; second++)
        {
            rig.Report(0, second);
        }

        Assert.Single(rig.Warnings, warning => warning.Contains("ranging.epoch", StringComparison.Ordinal));
    }
}
