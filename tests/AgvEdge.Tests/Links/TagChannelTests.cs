using AgvEdge.Uwb.Protocols;

namespace AgvEdge.Tests.Links;

public class TagChannelTests
{
    [Fact]
    public void OnlyDistancesToKnownAnchorsPass()
    {
        var rig = new ScriptedPipeline(1);
        Reading[] readings =
            [new(0, 0), new(1, -0.2), new(2, 4_294_967.096), new(3, 7), new(3, 8), new(9, 5), new(0, double.NaN)];
        rig.Arrive(0, 0.1, host => host.Report(new(0.1), readings));
        rig.Arrive(0, 0.2, host => host.Report(new(0.2), readings));

        Assert.Equal(
            [(3, 7.0), (3, 7.0)], rig.Epochs.SelectMany(epoch => epoch.Ranges).Select(range => (range.Anchor, range.Metres)));
        Assert.Equal(6, rig.Count(0, TagCounter.NotPositiveRange));
        Assert.Equal(2, rig.Count(0, TagCounter.TooLongRange));
        Assert.Equal(2, rig.Count(0, TagCounter.UnknownAnchor));
        Assert.Contains("Anchor 9", Assert.Single(rig.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void TheDevicesClockShowsLostRoundsHoweverUnevenlyTheyArrive()
    {
        var rig = new ScriptedPipeline(1);
        foreach (var round in Enumerable.Range(0, 400).Where(round => round != 390))
        {
            // A second's backlog drains at three times the pace.
            var time = Math.Max(0.005 * round, 1 + 0.005 * round / 3);
            rig.Arrive(
                0, time, host => host.Report(new(time, DeviceMilliseconds: (uint)(5 * round)), ScriptedPipeline.SomeReadings()));
        }

        Assert.Equal(1, rig.Count(0, TagCounter.LostRound));
    }

    [Fact]
    public void AMillisecondOfJitterIsNoLostRound()
    {
        var (rig, clock) = (new ScriptedPipeline(1), 0u);
        foreach (var step in new uint[] { 5, 5, 4, 6, 4, 6, 4, 4, 6, 5 })
        {
            clock += step;
            rig.Arrive(
                0, clock / 1000.0,
                host => host.Report(new(clock / 1000.0, DeviceMilliseconds: clock), ScriptedPipeline.SomeReadings()));
        }

        Assert.Equal(0, rig.Count(0, TagCounter.LostRound));
    }

    [Fact]
    public void TheCounterShowsLostAndRepeatedRoundsAcrossItsWrap()
    {
        var rig = new ScriptedPipeline(1);
        foreach (var (time, counter) in new[] { (0.1, 253u), (0.2, 254u), (0.21, 254u), (0.5, 1u), (0.6, 2u) })
        {
            rig.Arrive(0, time, host => host.Report(new(time, counter), ScriptedPipeline.SomeReadings()));
        }

        Assert.Equal((2, 1), (rig.Count(0, TagCounter.LostRound), rig.Count(0, TagCounter.RepeatedRound)));
        Assert.Equal(8, rig.Epochs.Sum(epoch => epoch.Ranges.Length));
    }

    [Theory]
    [InlineData(true, false, 200)]
    [InlineData(false, true, 200)]
    [InlineData(true, true, 10)]
    [InlineData(false, false, 10)]
    public void ABacklogIsNotStampedAsCurrent(bool hasClock, bool hasCounter, int hertz)
    {
        var rig = new ScriptedPipeline(1, 1.0 / hertz);
        void Deliver(int first, int last) => rig.Arrive(0, (double)last / hertz, host =>
        {
            for (var i = first; i <= last; i++)
            {
                // The range tells when the round was really made.
                var round = new Round(rig.Now, hasCounter ? (byte)i : null, hasClock ? (uint)(i * 1000 / hertz) : null);
                host.Report(round, [new(0, 1 + (double)i / hertz)]);
            }
        });

        Enumerable.Range(0, 2 * hertz).ToList().ForEach(i => Deliver(i, i));
        Deliver(2 * hertz, 3 * hertz);
        Enumerable.Range(3 * hertz + 1, hertz).ToList().ForEach(i => Deliver(i, i));

        var ranges = rig.Epochs.SelectMany(epoch => epoch.Ranges).ToList();
        Assert.All(ranges, range => Assert.Equal(range.Metres - 1, range.Time, 0.025));
        Assert.InRange(rig.Count(0, TagCounter.LateRound), 0.8 * hertz, hertz);
        Assert.Equal(hertz, ranges.Count(range => range.Metres > 4.0001));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    [InlineData(1000)]
    public void ADeviceClockThatRunsWrongCostsNoRound(int millisecondsARound)
    {
        var rig = new ScriptedPipeline(1);
        for (var i = 0; i < 100; i++)
        {
            rig.Arrive(
                0, i / 10.0,
                host => host.Report(new(rig.Now, null, (uint)(i * millisecondsARound)), ScriptedPipeline.SomeReadings(1 + i)));
        }

        Assert.Equal(100, rig.Epochs.Count(epoch => epoch.Ranges.Length == 2 && epoch.Time == epoch.ClosedAt));
    }

    [Fact]
    public void WhatWaitedThroughAStallOfTheHostIsDropped()
    {
        var rig = new ScriptedPipeline(1);
        rig.Pipeline.Stalled(5);
        rig.Report(0, 5.001);
        rig.Report(0, 5.1);

        Assert.Equal([5.1], rig.Epochs.Where(epoch => epoch.Ranges.Length > 0).Select(epoch => epoch.Time));
    }

    [Fact]
    public void SwappedOrNamelessDevicesAreNotUsed()
    {
        var rig = new ScriptedPipeline(4, withDeviceIds: true);
        rig.Arrive(0, 0, host => host.Identify(101));
        rig.Arrive(1, 0, host => host.Identify(100));
        rig.Arrive(2, 0, host => host.Identify(102));
        for (var i = 0; i < 4 * 25; i++)
        {
            rig.Report(i % 4, i / 40.0);
        }

        Assert.Equal([2], rig.Epochs.SelectMany(epoch => epoch.Ranges).Select(range => range.Tag).Distinct());
        Assert.Contains("tag0 and tag1 are swapped", rig.Pipeline.Health(0, rig.Now).Problem, StringComparison.Ordinal);
        Assert.Contains("has not told its id", rig.Pipeline.Health(3, rig.Now).Problem, StringComparison.Ordinal);
    }
}
