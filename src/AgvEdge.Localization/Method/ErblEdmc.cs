namespace AgvEdge.Localization.Method;

/// <summary>
/// The method of X. An, X. Cui, S. Zhao, G. Liu and M. Lu, "Efficient Rigid Body Localization based on Euclidean
/// Distance Matrix Completion for AGV Positioning under Harsh Environment": a pose from one epoch and nothing else.
/// </summary>
internal sealed class ErblEdmc<TSpace>
    where TSpace : struct, ISpace
{
    /// <summary>
    /// Steps 1 and 2 need only bring step 3 into the right valley. More rounds and iterations than these find the global
    /// minimum no more often, in a warehouse or on random geometry.
    /// </summary>
    private const int CompletionRounds = 2, TagIterations = 4;

    /// <summary>Step 2 stops once its step is this short, in metres.</summary>
    private const double TagTolerance = 0.3;

    /// <summary>Tags closer than this are one tag.</summary>
    private const double SamePlace = 1e-3;

    /// <summary>
    /// Under a ceiling of anchors a mirror image can fit as well. If it is upside down, this much χ² tips the scale.
    /// </summary>
    private const double UpsideDownPenalty = 20;

    private readonly Step1DistanceBounds<TSpace> bounds = new();
    private readonly Step1EdmCompletion<TSpace> completion = new();
    private readonly Step2TagLocalization<TSpace> tagLocalization = new();
    private readonly Point3[] tagsOnSite = new Point3[Localizer.MaxTags];
    private PrincipalAxes anchorAxes;

    public Step3PoseRefinement<TSpace> Refinement { get; } = new();

    /// <summary>Of the anchors of the epoch last solved.</summary>
    public ref readonly PrincipalAxes AnchorAxes => ref anchorAxes;

    /// <summary>The paper's availability rule, which is necessary but not sufficient.</summary>
    public static PoseReason? WhyUnsolvable(EpochRanges epoch)
    {
        if (epoch.Count < TSpace.Unknowns)
        {
            return epoch.Count == 0 ? PoseReason.NoRanges : PoseReason.TooFewRanges;
        }

        foreach (var tag in epoch.Tags)
        {
            var apart = tag - epoch.Tags[0];
            if ((TSpace.Dimensions == 2 ? apart.HorizontalLength : apart.Length) > SamePlace)
            {
                return epoch.Anchors.Length < TSpace.Dimensions ? PoseReason.DegenerateGeometry : null;
            }
        }

        return PoseReason.OneTagOnly;
    }

    /// <summary>What local minima are ranked by.</summary>
    public static double Score(in Fit fit) => fit.ChiSquare + (fit.Placement.Rotation.Up.Z < 0 ? UpsideDownPenalty : 0);

    public Fit Solve(EpochRanges epoch, double sigma)
    {
        bounds.Estimate(epoch, sigma);
        completion.Start(epoch, bounds);
        completion.Complete(epoch, bounds, CompletionRounds);

        var tags = tagsOnSite.AsSpan(0, epoch.TagCount);
        anchorAxes = PrincipalAxes.Of<TSpace>(epoch.Anchors);
        var flat = Step2CoarseTags<TSpace>.Locate(epoch, anchorAxes, completion.Squared, tags);
        tagLocalization.Refine(epoch, bounds, tags, TagTolerance, TagIterations);

        var fit = Refinement.Refine(epoch, Step3ClosedFormPose.Fit<TSpace>(epoch.Tags, tags));

        // Distances know neither the two sides of flat anchors nor left from right in the layout of the tags.
        if (flat || !FitsWell(epoch, fit))
        {
            fit = Better(fit, Refinement.Refine(epoch, Mirrored(epoch, fit.Placement)));
        }

        return FitsWell(epoch, fit) ? fit : Better(fit, Refinement.Refine(epoch, Turned(epoch, fit.Placement, -1, 0)));
    }

    /// <summary>The pose nearest to the mirror image in the line or plane of the anchors of the epoch last solved.</summary>
    public Placement Mirrored(EpochRanges epoch, in Placement placement)
    {
        var tags = tagsOnSite.AsSpan(0, epoch.TagCount);
        for (var i = 0; i < tags.Length; i++)
        {
            tags[i] = anchorAxes.Mirror(placement.Place(epoch.Tags[i]));
        }

        return Step3ClosedFormPose.Fit<TSpace>(epoch.Tags, tags);
    }

    /// <summary>Turned about the vehicle's own upright through the centre of its tags.</summary>
    public static Placement Turned(EpochRanges epoch, in Placement placement, double cos, double sin)
    {
        var centre = PrincipalAxes.CentreOf(epoch.Tags);
        var rotation = placement.Rotation * Rotation.AboutZ(cos, sin);
        return new(placement.Place(centre) - rotation.Apply(centre), rotation);
    }

    private static bool FitsWell(EpochRanges epoch, in Fit fit) =>
        fit.Converged && Score(fit) < ChiSquare.Quantile999(Math.Max(epoch.Count - TSpace.Unknowns, 1));

    /// <summary>A tie goes to the first, so that rounding does not pick the side.</summary>
    private static Fit Better(in Fit first, in Fit second) => Score(second) < Score(first) - 1e-3 ? second : first;
}
