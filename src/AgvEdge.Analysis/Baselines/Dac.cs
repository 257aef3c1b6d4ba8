using AgvEdge.Localization;

namespace AgvEdge.Analysis.Baselines;

/// <summary>
/// Divide and conquer (Chen and Ho, 2015): each tag from its own ranges, then the rigid motion that fits the tags.
/// </summary>
internal sealed class Dac(Point3[] anchors, Point3[] tags, LocalizerOptions options) : IBaseline
{
    private readonly EpochLinks epoch = new(anchors, tags, options);

    public Pose? Solve(ReadOnlySpan<RangeMeasurement> ranges)
    {
        var dimensions = epoch.Dimensions;
        List<Point3> onVehicle = [], onSite = [];
        foreach (var own in epoch.Load(ranges).Index().GroupBy(link => epoch.TagOf(link.Index), link => link.Item))
        {
            if (Multilateration.Locate([.. own], dimensions, options.Sigma) is { } place)
            {
                onVehicle.Add(own.First().Tag.Within(dimensions));
                onSite.Add(place.Within(dimensions));
            }
        }

        // A heading needs tags in two places, and an attitude three off one line.
        if (onVehicle.Count < dimensions || Coordinates.Axes([.. onVehicle], dimensions)[1].Spread < 1e-4)
        {
            return null;
        }

        Point3 vehicleCentre = PrincipalAxes.CentreOf([.. onVehicle]), siteCentre = PrincipalAxes.CentreOf([.. onSite]);
        var rotation = Coordinates.NearestRotation(
            Coordinates.Scatter(
                [.. onSite.Zip(onVehicle, (site, vehicle) => (site - siteCentre, vehicle - vehicleCentre))], dimensions));
        return Coordinates.PoseOf(epoch.Origin + siteCentre - rotation.Apply(vehicleCentre), rotation);
    }
}
