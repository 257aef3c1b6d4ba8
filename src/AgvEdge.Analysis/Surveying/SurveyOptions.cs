namespace AgvEdge.Analysis.Surveying;

/// <summary>Lengths are in metres.</summary>
internal sealed record SurveyOptions
{
    /// <summary>The z of the vehicle frame's origin.</summary>
    public double Height { get; init; }

    public double Sigma { get; init; } = 0.1;

    /// <summary>
    /// The standard deviation of what averaging leaves of a range's error; null for half of <see cref="Sigma"/>.
    /// </summary>
    public double? LastingBias { get; init; }

    public double EpochSeconds { get; init; } = 0.1;

    /// <summary>Whether to estimate a length by which all ranges are too long.</summary>
    public bool FitOffset { get; init; }

    /// <summary>An anchor that is more uncertain than this counts as open.</summary>
    public double MaxUncertainty { get; init; } = 0.5;
}
