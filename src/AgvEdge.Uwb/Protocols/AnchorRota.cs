namespace AgvEdge.Uwb.Protocols;

/// <summary>Chooses the anchors that one tag is asked for: the nearest lately heard, and a few others on trial.</summary>
/// <param name="addresses">The site's anchors, each once.</param>
internal sealed class AnchorRota(int[] addresses, AnchorSearch search)
{
    // Counted in requests rather than seconds, so that a slow cycle does not forget its anchors.
    private const int MissesToForget = 3;

    private readonly Dictionary<int, int> indexOf = addresses.Index().ToDictionary(a => a.Item, a => a.Index);
    private readonly Known[] known = new Known[2 * TwrSettings.MaxAnchorsPerRound];
    private int knownCount;
    private bool tryNearby;

    /// <summary>Fills <paramref name="chosen"/> with addresses, as far as the site has any, and returns how many.</summary>
    public int Choose(Span<int> chosen)
    {
        if (addresses.Length <= chosen.Length)
        {
            addresses.CopyTo(chosen);
            return addresses.Length;
        }

        var count = Math.Min(knownCount, chosen.Length - Math.Max(1, chosen.Length / 4));
        for (var i = 0; i < count; i++)
        {
            chosen[i] = known[i].Address;
        }

        while (count < chosen.Length)
        {
            tryNearby = !tryNearby;
            var address = addresses[tryNearby ? search.NextNearby(addresses.Length) : search.NextInRotation(addresses.Length)];
            if (!chosen[..count].Contains(address))
            {
                chosen[count++] = address;
            }
        }

        return count;
    }

    public void Heard(int address, double metres)
    {
        if (!indexOf.TryGetValue(address, out var index))
        {
            return;
        }

        search.Found(index);
        Remove(Find(address));

        // The list is kept nearest first; when it is full, the farthest makes room.
        var at = Math.Min(knownCount, known.Length - 1);
        knownCount = at + 1;
        for (; at > 0 && known[at - 1].Metres > metres; at--)
        {
            known[at] = known[at - 1];
        }

        known[at] = new Known(address, metres, 0);
    }

    public void Missed(int address)
    {
        var at = Find(address);
        if (at >= 0 && ++known[at].Misses == MissesToForget)
        {
            Remove(at);
        }
    }

    private int Find(int address)
    {
        var at = knownCount - 1;
        while (at >= 0 && known[at].Address != address)
        {
            at--;
        }

        return at;
    }

    private void Remove(int at)
    {
        if (at >= 0)
        {
            Array.Copy(known, at + 1, known, at, --knownCount - at);
        }
    }

    private record struct Known(int Address, double Metres, int Misses);
}
