using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;
using AgvEdge.Localization.Method;

namespace AgvEdge.Analysis.Reproduction;

/// <summary>What the three steps did in one epoch. Completion errors are in metres.</summary>
internal sealed record EpochDetail(
    double Time, int[] RangesOfTag, bool Available, double BoundsError, double ShortestPathError, int Iterations);

/// <summary>The paper's drive through the warehouse at one σ.</summary>
internal sealed record WarehouseRun(double Sigma, IReadOnlyList<EpochDetail> Epochs, IReadOnlyList<Outcome> Outcomes)
{
    /// <summary>Both starts get this many, far more than the localizer needs.</summary>
    public const int CompletionRounds = 20;

    public static WarehouseRun Measure(double sigma, int seed, TimeSpan timing)
    {
        var trial = Trial.InWarehouse("Warehouse", Routes.Paper, sigma, seed);
        var ranges = trial.CreateEpochRanges();
        ErblEdmc<Planar> method = new();

        EpochDetail Inspect(TrialEpoch epoch)
        {
            ranges.Load(epoch.Ranges, sigma);
            int[] counts =
                [.. Enumerable.Range(0, trial.Tags.Length).Select(tag => epoch.Ranges.Count(range => range.Tag == tag))];
            return ErblEdmc<Planar>.WhyUnsolvable(ranges) is not null
                ? new(epoch.Time, counts, false, double.NaN, double.NaN, 0)
                : new(
                    epoch.Time,
                    counts,
                    true,
                    CompletionError(ranges, epoch.Truth, sigma, shortestPaths: false),
                    CompletionError(ranges, epoch.Truth, sigma, shortestPaths: true),
                    method.Solve(ranges, sigma).Iterations);
        }

        return new(
            sigma,
            [.. trial.Epochs.Select(Inspect)],
            [.. Contender.OfThePaper.Append(Contender.Tracked).Select(each => each.Run(trial, timing))]);
    }

    /// <summary>The Frobenius norm of the error in the matrix of distances, which holds each tag-anchor pair twice.</summary>
    private static double CompletionError(EpochRanges epoch, Pose truth, double sigma, bool shortestPaths)
    {
        Step1DistanceBounds<Planar> bounds = new();
        Step1EdmCompletion<Planar> completion = new();
        bounds.Estimate(epoch, sigma);
        completion.Start(epoch, bounds);
        if (shortestPaths)
        {
            ShortestPaths.Replace(epoch, bounds, completion.Squared);
        }

        completion.Complete(epoch, bounds, CompletionRounds);
        var sum = 0.0;
        for (var tag = 0; tag < epoch.TagCount; tag++)
        {
            var place = truth.ToSite(epoch.Tags[tag]) - epoch.Origin;
            for (var anchor = 0; anchor < epoch.Anchors.Length; anchor++)
            {
                var completed = Math.Sqrt(completion.Squared[tag * Step1DistanceBounds<Planar>.Stride + anchor]);
                sum += 2 * Math.Pow(completed - (place - epoch.Anchors[anchor]).HorizontalLength, 2);
            }
        }

        return Math.Sqrt(sum);
    }
}
