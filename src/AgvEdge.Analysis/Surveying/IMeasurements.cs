namespace AgvEdge.Analysis.Surveying;

/// <summary>What a survey rests on: a drive, or distances between anchors.</summary>
internal interface IMeasurements
{
    /// <summary>Whether anything was measured to the anchor.</summary>
    bool Reaches(int anchor);

    /// <summary>What to measure for an anchor that is left open, as the start of a sentence.</summary>
    string Cure(string anchorName);

    /// <summary>Searches anew for the unknowns other than the site's, if there are any.</summary>
    void Relocate(Site site, Loss loss);

    /// <summary>The normal equations of the site, with all other unknowns fitted and then eliminated.</summary>
    SiteNormals Linearise(Site site, Loss loss);

    /// <summary>What is measured of one anchor, with everything else held where it is.</summary>
    Circle[] Circles(Site site, int anchor);
}
