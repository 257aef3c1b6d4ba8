using AgvEdge.Localization;
using MathNet.Numerics.Distributions;

namespace AgvEdge.Tests.Integrity;

public class RangeErrorTests
{
    public static TheoryData<Processing> Checked => [Processing.Snapshot, Processing.Tracked];

    [Theory]
    [InlineData(0.05, 0)]
    [InlineData(0.1, 0)]
    [InlineData(0.05, 0.17)]
    public void TheBoundOfAParkedVehicleAt100HzCoversTheBias(double ofAnAnchor, double common)
    {
        var steps = Enumerable.Range(0, 12).SelectMany(seed =>
        {
            var bias = Normal.Samples(new Random(100 + seed), common, ofAnAnchor).Take(8).ToArray();
            var scene = Scene.Parked with
            {
                Rate = 100,
                Sigma = 0.02,
                Seed = seed,
                Fault = range => range with { Metres = range.Metres + bias[range.Anchor] },
            };
            return scene.Run(Scene.Wheeled, 4);
        }).ToList();

        Figures.Of(steps).Require(0.95, 0.2, 0.4);
        Assert.DoesNotContain(steps, step => step.Estimate.Bound < 0.05);
    }

    [Theory]
    [MemberData(nameof(Checked))]
    public void NoisierRangesRaiseSigmaAndTheBounds(Processing processing)
    {
        var options = Scene.Omni with { Processing = processing };

        var (calm, noisy) = (Scene.Touring.Run(options, 30), (Scene.Touring with { Sigma = 0.3 }).Run(options, 30));

        Assert.All(calm, step => Assert.Equal(0.1, step.Sigma));
        Assert.All(noisy[100..], step => Assert.InRange(step.Sigma, 0.24, 0.36));
        Assert.InRange(Figures.Of(noisy).MedianBound / Figures.Of(calm).MedianBound, 2, 6);
        Figures.Of(noisy).Require(0.8, 0.2);
    }

    [Theory]
    [MemberData(nameof(Checked))]
    public void SigmaComesBackWhenTheNoiseHasPassed(Processing processing)
    {
        var random = new Random(3);
        var scene = Scene.Parked with
        {
            Fault = range => range with { Metres = Normal.Sample(random, range.Metres, range.Time < 10 ? 0.3 : 0) },
        };

        var steps = scene.Run(Scene.Omni with { Processing = processing }, 30);

        Assert.InRange(steps[99].Sigma, 0.2, 0.4);
        Assert.Equal(0.1, steps[^1].Sigma);
    }

    [Theory]
    [MemberData(nameof(Checked))]
    public void AWeakFirstPathCountsForLess(Processing processing)
    {
        double ErrorWith(float firstPath) => (Scene.Parked with
        {
            Sigma = 0,
            Fault = range => range.Anchor == 0
                ? range with { Metres = range.Metres + 0.2, FirstPathPower = firstPath, TotalPower = -80 }
                : range,
        }).Run(Scene.Omni with { Processing = processing }, 2)[^1].Error;

        Assert.InRange(ErrorWith(-93) / ErrorWith(-82), 0.1, 0.5);
    }

    [Theory]
    [MemberData(nameof(Checked))]
    public void RangesThatAreTooLongAreLeftOutSeveralAtOnce(Processing processing)
    {
        static double Detour(int tag, int anchor) => (tag, anchor) switch { (0, 0) => 50, (1, 3) => 2, (2, 5) => 1, _ => 0 };
        var scene =
            Scene.Touring with { Fault = range => range with { Metres = range.Metres + Detour(range.Tag, range.Anchor) } };

        var steps = scene.Run(Scene.Omni with { Processing = processing }, 10);

        Figures.Of(steps).Require(0.98, 0.06, 0.3);
        Assert.All(steps, step => Assert.All([0, 11, 21], (int row) =>
        {
            Assert.False(step.Outcomes[row].Used);
            Assert.Equal(Detour(row / 8, row % 8), step.Outcomes[row].Residual.Value, 0.5);
        }));
    }
}
