using AgvEdge.Analysis.Baselines;

namespace AgvEdge.Analysis.Reproduction;

/// <summary>The paper's three methods and the Cramér-Rao bound on one scene at one σ.</summary>
internal sealed record NoisePoint(PaperScene Scene, double Sigma, PoseError Bound, IReadOnlyList<MethodRmse> Methods)
{
    public static NoisePoint Measure(PaperScene scene, double sigma, int runs, int seed)
    {
        var trial = scene.Simulate(sigma, runs, seed);
        var variances = CramerRao.Covariance(scene.Anchors, scene.Tags, scene.Truth, scene.Pairs, sigma, scene.Mode)!.Diagonal();
        var axes = trial.IsPlanar ? 2 : 3;
        PoseError bound =
            new(Math.Sqrt(variances.Take(axes).Sum()), Math.Sqrt((trial.IsPlanar ? 1 : 2) * variances.Skip(axes).Sum()));
        var outcomes = Contender.OfThePaper.Select(method => method.Run(trial));
        return new(
            scene, sigma, bound, [.. outcomes.Select(each => new MethodRmse(each.Method, each.Rms, runs - each.Solved.Count()))]);
    }

    public PoseError RmseOf(Contender method) => Methods.Single(each => each.Method == method).Rmse;
}

/// <summary>The RMSE over the runs that gave a pose, and how many gave none.</summary>
internal sealed record MethodRmse(Contender Method, PoseError Rmse, int Lost);
