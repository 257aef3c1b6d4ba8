using System.Runtime.CompilerServices;
using AgvEdge.Analysis.Simulation;
using AgvEdge.Localization;

namespace AgvEdge.Analysis.Planning;

/// <summary>
/// A clear line from a tag to an anchor. Both ends are relative to the vehicle's origin, along the site's axes.
/// </summary>
internal readonly record struct Sightline(int TagIndex, int AnchorIndex, Point3 Tag, Point3 Anchor)
{
    public double Metres { get; } = (Tag - Anchor).Length;
}

/// <summary>Which tags see which anchors from one place, at any heading.</summary>
/// <remarks>A map is done before the JIT compiler would return to the hot methods, so they ask to be optimised at once.</remarks>
internal sealed class Sightlines
{
    private readonly SitePlan plan;
    private readonly Point3 place;
    private readonly Point3[] outline;
    private readonly Box[] close;
    private readonly (int Index, Point3 Position, Box[] Shades)[] anchors;

    public Sightlines(SitePlan plan, double x, double y)
    {
        (this.plan, place, outline) = (plan, new(x, y, plan.Options.Height), Outline(plan));

        // No part of the vehicle leaves this radius as it turns, so few boxes are left to try at each heading.
        var radius = outline.Max(point => point.Length) + 0.01;
        var near = plan.Obstacles.Where(box => Grown(box, plan.Reach + radius).Blocks(place, place)).ToArray();
        Box[] Along(Point3 to) => Array.FindAll(near, box => Grown(box, radius).Blocks(place, to));

        close = Along(place);
        anchors =
        [
            .. from anchor in plan.Anchors.Index()
               let distance = (anchor.Item.Position - place).Length
               where distance <= plan.Reach + radius
               orderby distance
               select (anchor.Index, anchor.Item.Position, Along(anchor.Item.Position)),
        ];
    }

    /// <summary>Whether the vehicle can stand here at this heading without touching an obstacle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Fits(in Rotation heading)
    {
        for (var i = 0; i < outline.Length && close.Length > 0; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (IsBlocked(close, place + heading.Apply(outline[i]), place + heading.Apply(outline[j])))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Lists the lines anchor by anchor, for as many of the nearest as the localizer uses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Collect(in Rotation heading, List<Sightline> lines)
    {
        lines.Clear();
        for (int next = 0, heard = 0; next < anchors.Length && heard < Localizer.MaxAnchorsHeard; next++)
        {
            var (index, anchor, shades) = anchors[next];
            var (before, inVehicle) = (lines.Count, heading.ApplyInverse(anchor - place));
            for (var tag = 0; tag < plan.Tags.Count; tag++)
            {
                var mount = plan.Tags[tag].Position;
                Sightline line = new(tag, index, heading.Apply(mount), anchor - place);
                if (line.Metres <= plan.Reach && !IsBlocked(shades, place + line.Tag, anchor)
                    && plan.Load?.Blocks(mount, inVehicle) != true)
                {
                    lines.Add(line);
                }
            }

            heard += lines.Count > before ? 1 : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsBlocked(Box[] boxes, Point3 from, Point3 to)
    {
        foreach (var box in boxes)
        {
            if (box.Blocks(from, to))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The origin, the tags and the load's corners; a millimetre up, so that a point on the floor meets a box that stands on it.
    /// </summary>
    private static Point3[] Outline(SitePlan plan)
    {
        List<Point3> points = [default, .. plan.Tags.Select(tag => tag.Position)];
        if (plan.Load is var (min, max))
        {
            points.AddRange(Enumerable.Range(0, 8).Select(
                corner => new Point3(
                    (corner & 1) == 0 ? min.X : max.X, (corner & 2) == 0 ? min.Y : max.Y, corner < 4 ? min.Z : max.Z)));
        }

        return [.. points.Select(point => point + new Point3(0, 0, 0.001))];
    }

    private static Box Grown(Box box, double by) => new(box.Min - new Point3(by, by, by), box.Max + new Point3(by, by, by));
}
