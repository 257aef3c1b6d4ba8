using System.Runtime.CompilerServices;

namespace AgvEdge.Localization.Method;

/// <summary>The anchors of one epoch. No operation costs more on a larger site.</summary>
internal sealed class AnchorsHeard(int siteAnchors)
{
    private readonly int[] placePlusOne = new int[siteAnchors];
    private readonly (int Anchor, double Nearest)[] list = new (int, double)[siteAnchors];

    public int Count { get; private set; }

    public int this[int place] => list[place].Anchor;

    /// <summary>−1 for an anchor that is not in the list.</summary>
    public int PlaceOf(int anchor) => placePlusOne[anchor] - 1;

    public void Clear() => Truncate(0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int anchor, double metres)
    {
        var place = PlaceOf(anchor);
        if (place < 0)
        {
            list[Count] = (anchor, metres);
            placePlusOne[anchor] = ++Count;
        }
        else
        {
            list[place].Nearest = double.MinNative(list[place].Nearest, metres);
        }
    }

    public void KeepNearest(int most)
    {
        if (Count <= most)
        {
            return;
        }

        for (var place = 0; place < most; place++)
        {
            var nearest = place;
            for (var i = place + 1; i < Count; i++)
            {
                nearest = list[i].Nearest < list[nearest].Nearest ? i : nearest;
            }

            (list[place], list[nearest]) = (list[nearest], list[place]);
            placePlusOne[list[place].Anchor] = place + 1;
        }

        Truncate(most);
    }

    private void Truncate(int count)
    {
        for (var place = count; place < Count; place++)
        {
            placePlusOne[list[place].Anchor] = 0;
        }

        Count = count;
    }
}
