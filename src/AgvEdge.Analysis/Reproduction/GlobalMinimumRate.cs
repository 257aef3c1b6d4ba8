using AgvEdge.Localization;
using AgvEdge.Localization.Method;

namespace AgvEdge.Analysis.Reproduction;

/// <summary>
/// What steps 1 and 2 are worth: the share of a trial's epochs in which each start leads step 3 to the global minimum.
/// </summary>
/// <param name="Scene">The trial's name.</param>
/// <param name="Sigma">Its noise, in metres.</param>
/// <param name="Epochs">How many of its epochs the paper's rule calls available. Only these count.</param>
/// <param name="ThreeSteps">The whole method, with its second tries.</param>
/// <param name="CentreRetried">
/// Step 3 from the centre of the anchors heard, then from the result mirrored, then turned round.
/// </param>
/// <param name="Centre">Step 3 once from that centre, facing along x.</param>
/// <param name="Anywhere">Step 3 once from a random pose among the anchors heard.</param>
internal sealed record GlobalMinimumRate(
    string Scene, double Sigma, int Epochs, double ThreeSteps, double CentreRetried, double Centre, double Anywhere)
{
    /// <summary>
    /// The global minimum is taken to be the best of this many random starts, the truth and the starts compared.
    /// </summary>
    public const int RandomStarts = 64;

    /// <summary>Fits whose χ² differ by less are equally good.</summary>
    private const double Tie = 0.01;

    public static GlobalMinimumRate Measure(Trial trial, int seed) =>
        trial.IsPlanar ? Measure<Planar>(trial, new(seed)) : Measure<Spatial>(trial, new(seed));

    private static GlobalMinimumRate Measure<TSpace>(Trial trial, Random random)
        where TSpace : struct, ISpace
    {
        var ranges = trial.CreateEpochRanges();
        ErblEdmc<TSpace> method = new();
        Fit From(Placement start) => method.Refinement.Refine(ranges, start);
        Fit Better(Fit fit, Placement start) => From(start) is var other && other.ChiSquare < fit.ChiSquare ? other : fit;

        List<bool[]> found = [];
        foreach (var epoch in trial.Epochs)
        {
            ranges.Load(epoch.Ranges, trial.Options.Sigma);
            if (ErblEdmc<TSpace>.WhyUnsolvable(ranges) is not null)
            {
                continue;
            }

            var threeSteps = method.Solve(ranges, trial.Options.Sigma);
            var centre = From(new(default, Rotation.Identity));
            var retried = Better(centre, method.Mirrored(ranges, centre.Placement));
            retried = Better(retried, ErblEdmc<TSpace>.Turned(ranges, retried.Placement, -1, 0));
            Fit[] anywhere =
                [.. Enumerable.Range(0, RandomStarts).Select(_ => From(RandomStart(ranges, trial.IsPlanar, random)))];
            Fit[] compared = [threeSteps, retried, centre, anywhere[0]];
            var fromTruth = From(new(epoch.Truth.Position - ranges.Origin, epoch.Truth.Rotation));
            var least = anywhere.Concat(compared).Append(fromTruth).Min(fit => fit.ChiSquare);
            found.Add([.. compared.Select(fit => fit.ChiSquare < least + Tie)]);
        }

        double Share(int start) => (double)found.Count(epoch => epoch[start]) / found.Count;
        return new(trial.Name, trial.Options.Sigma, found.Count, Share(0), Share(1), Share(2), Share(3));
    }

    private static Placement RandomStart(EpochRanges epoch, bool planar, Random random)
    {
        double Within(double reach) => reach * (2 * random.NextDouble() - 1);

        var reach = epoch.Anchors.ToArray().Max(anchor => anchor.Length);
        return planar
            ? new(new(Within(reach), Within(reach), 0), Rotation.FromEuler(0, 0, Within(Math.PI)))
            : new(
                new(Within(reach), Within(reach), Within(reach)),
                Rotation.FromEuler(Within(Math.PI), Math.Asin(Within(1)), Within(Math.PI)));
    }
}
