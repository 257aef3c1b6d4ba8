using System.Text;
using AgvEdge.Uwb.Protocols;
using static AgvEdge.Tests.Protocols.Wire;

namespace AgvEdge.Tests.Protocols;

public class Dwm1001PollingTests
{
    private readonly TagBench bench = new();
    private MinimalDwm1001 module;

    [Theory]
    [InlineData(1, "40 01 01")]
    [InlineData(2, "40 01 01")]
    [InlineData(1, "")]
    [InlineData(2, "")]
    public void AModuleWithTwoCommandsGivesEveryResultOnce(int pans, string otherReply)
    {
        var tag = bench.Add(Tag("dwm1001"), line => new MinimalDwm1001(line, pans) { UnknownCommandReply = Hex(otherReply) });
        bench.Run(5);
        Assert.Equal(Enumerable.Range(1, 50), ResultNumbers(tag));
        Assert.Empty(tag.Host.Complaints);
        Assert.InRange(tag.Requests.Count, 2 * 50, 7 * 50);
        Assert.All(tag.Host.Rounds[5..], each => Assert.InRange((each.Round.Time - 0.05) % 0.1, 0, 0.02));
    }

    [Fact]
    public void AModuleThatStopsRangingGivesNothingMore()
    {
        var tag = Connect();
        bench.Run(1);
        module.Deadline = double.PositiveInfinity;
        bench.Run(15);
        Assert.Equal(Enumerable.Range(1, 10), ResultNumbers(tag));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AResultFromBeforeThePortWasOpenedIsNotUsed(int pans)
    {
        var tag = Connect(pans);
        module.Tick(0);
        bench.Run(0.15);
        Assert.Equal([2], ResultNumbers(tag));
        Assert.Equal(1, tag.Host[TagCounter.LateRound]);
    }

    [Fact]
    public void AResultFromDuringAStallIsNotStampedAsCurrent()
    {
        for (var moment = 0.2; moment < 0.22; moment += 0.001)
        {
            var own = new TagBench();
            var tag = own.Add(Tag("dwm1001"), line => module = new(line));
            own.Run(moment);
            module.Tick(own.Now);
            module.Deadline = double.PositiveInfinity;
            own.Stall(1);
            own.Run(1);
            Assert.Equal([1, 2], ResultNumbers(tag));
        }
    }

    [Fact]
    public void AResultThatComesBetweenStatusAndFetchCountsOnce()
    {
        var tag = Connect();
        module.Intercept = request =>
        {
            if (request[0] == 0x0C && module.Results == 2)
            {
                module.Tick(bench.Now);
            }

            return null;
        };
        bench.Run(0.3);
        Assert.Equal([1, 3, 4], ResultNumbers(tag));
    }

    [Fact]
    public void AFaultMessageAndSilenceAreReportedAndOutlived()
    {
        var tag = Connect();
        bench.Run(1);
        tag.Send("app_error_print: fault 0x4001\r\n"u8);
        tag.Deaf = true;
        bench.Run(10);
        Assert.Equal(10, tag.Host.Rounds.Count);
        Assert.Contains("fault", Assert.Single(tag.Host.Complaints));
        tag.Deaf = false;
        bench.Run(1);
        Assert.InRange(tag.Host.Rounds.Count, 17, 20);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void AModuleInItsShellIsBroughtOut(int ignoredAttempts)
    {
        var tag = Connect();
        var typed = "";
        module.Intercept = request =>
        {
            if (typed.Split("\rquit\r").Length > ignoredAttempts + 1)
            {
                return null;
            }

            typed += Encoding.Latin1.GetString(request);
            return request;
        };
        bench.Run(3);
        Assert.InRange(tag.Host.Rounds.Count, 15, 30);
        Assert.Empty(tag.Host.Complaints);
    }

    [Theory]
    [InlineData(null, "")]
    [InlineData(0.1, "")]
    [InlineData(0.5, "03 04 05 00 05 00")]
    public void FlashIsWrittenOnlyWhenAskedAndDifferent(double? interval, string written)
    {
        var tag = bench.Add(Tag("dwm1001") with { UpdateInterval = interval });
        bench.Run(3);
        Assert.Equal(Hex(written), tag.Host.Sent.Where(request => request[0] == 3).SelectMany(request => request));
    }

    [Fact]
    public void AnIdThatCannotBeCheckedIsReported()
    {
        var tag = bench.Add(Tag("dwm1001") with { DeviceId = 1 }, line => new MinimalDwm1001(line));
        bench.Run(1);
        Assert.Contains("deviceId", Assert.Single(tag.Host.Complaints));
    }

    private static IEnumerable<int> ResultNumbers(BenchTag tag) =>
        tag.Host.Readings.Select(reading => (int)Math.Round(1000 * reading.Metres));

    private BenchTag Connect(int pans = 2) => bench.Add(Tag("dwm1001"), line => module = new(line, pans));
}
