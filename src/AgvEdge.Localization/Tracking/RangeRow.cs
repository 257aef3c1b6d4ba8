namespace AgvEdge.Localization.Tracking;

/// <summary>One range as the filter sees it: linear in a step from the predicted state.</summary>
internal struct RangeRow
{
    /// <summary>h: the derivatives of the distance at the range's own time.</summary>
    public State Slope;

    /// <summary>P h.</summary>
    public State Pull;

    /// <summary>The range less the distance, carried along <see cref="Slope"/> back to the predicted state.</summary>
    public double Innovation;

    public double Variance;

    /// <summary>hᵀP h.</summary>
    public double Implied;

    public double Residual;

    public bool Used;
}
