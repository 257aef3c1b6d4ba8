using System.Numerics;
using System.Runtime.CompilerServices;
using AgvEdge.Localization.Method;

namespace AgvEdge.Localization.Integrity;

/// <summary>Some of an epoch's rows.</summary>
[InlineArray(EpochRanges.Capacity / 64)]
internal struct RowSet
{
    private ulong first;

    public readonly int Count
    {
        get
        {
            var count = 0;
            foreach (var word in this)
            {
                count += BitOperations.PopCount(word);
            }

            return count;
        }
    }

    public readonly bool Contains(int row) => (this[row >> 6] & (1UL << row)) != 0;

    public void Toggle(int row) => this[row >> 6] ^= 1UL << row;

    public readonly RowSet Toggled(int row)
    {
        var copy = this;
        copy.Toggle(row);
        return copy;
    }

    public readonly bool SameAs(in RowSet other) => ((ReadOnlySpan<ulong>)this).SequenceEqual(other);
}
