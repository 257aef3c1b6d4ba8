using AgvEdge.Localization;

namespace AgvEdge.Analysis.Baselines;

/// <summary>Semidefinite relaxation (Jiang, Wang and Ho, 2019), followed by one linearised correction.</summary>
internal sealed class Sdr(Point3[] anchors, Point3[] tags, LocalizerOptions options) : IBaseline
{
    /// <summary>A programme that stops further from its optimum than this was not solved.</summary>
    private const double Tolerance = 1e-6;

    private readonly EpochLinks epoch = new(anchors, tags, options);
    private readonly PoseRelaxation relaxation = new(options.Mode);

    /// <summary>
    /// Of the last solve, with the cost matrix scaled to a trace of 1. Zero if there were too few ranges to try.
    /// </summary>
    public double DualityGap { get; private set; }

    /// <summary>Whether the last solve reached its programme's optimum.</summary>
    public bool Converged { get; private set; }

    public Pose? Solve(ReadOnlySpan<RangeMeasurement> ranges)
    {
        (DualityGap, Converged) = (0, false);
        var (links, dimensions) = (epoch.Load(ranges), epoch.Dimensions);
        if (links.Length < (dimensions == 2 ? 3 : 6))
        {
            return null;
        }

        var tagCentre = PrincipalAxes.CentreOf(Array.ConvertAll(links, link => link.Tag)).Within(dimensions);
        Link[] centred = [.. links.Select(link => link with { Tag = link.Tag - tagCentre })];
        var scale = Math.Sqrt(links.Average(link => link.Divisor * link.Divisor));
        var solution = InteriorPoint.Solve(relaxation.Cost(centred, scale), relaxation.Constraints);
        (DualityGap, Converged) = (solution.DualityGap, solution.Error < Tolerance);
        if (!Converged)
        {
            return null;
        }

        var (rotation, position, square) = relaxation.Read(solution.Primal, scale);
        return Round(centred, rotation, position, square) is { } pose
            ? pose with { Position = epoch.Origin + pose.ToSite(-1 * tagCentre) }
            : null;
    }

    /// <summary>
    /// With the anchors in one plane the relaxation returns the mean of two mirror images, which lies in that plane.
    /// Its ‖t‖² still says how far to either side they are.
    /// </summary>
    private Pose? Round(Link[] links, Rotation rotation, Point3 position, double square)
    {
        var normal = Coordinates.Axes(Array.ConvertAll(links, link => link.Anchor), epoch.Dimensions)[0].Direction;
        var along = position - position.Dot(normal) * normal;
        var across = Math.Sqrt(Math.Max(square - along.Dot(along), 0)) * normal;
        var penalty = normal.Z < 0.5 ? 0 : Multilateration.AbovePenalty * options.Sigma * options.Sigma;
        var best = new[] { position, along - across, along + across }
            .Select(start => Correct(links, Coordinates.PoseOf(start, rotation)))
            .MinBy(fit => fit.Cost + (fit.Pose.Position.Dot(normal) > 0 ? penalty : 0))!;
        return double.IsFinite(best.Cost) && best.Covariance(options.Sigma) is not null ? best.Pose : null;
    }

    private Linearisation Correct(Link[] links, Pose pose)
    {
        Linearisation before = new(links, pose, options.Mode);
        return before.Step() is { } next && new Linearisation(links, next, options.Mode) is var after && after.Cost < before.Cost
            ? after
            : before;
    }
}
