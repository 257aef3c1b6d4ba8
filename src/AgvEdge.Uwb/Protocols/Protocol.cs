using System.Globalization;

namespace AgvEdge.Uwb.Protocols;

/// <summary>A way of talking to a tag.</summary>
/// <param name="HexAnchorIds">Whether an anchor's id is its address as four hex digits, rather than in decimal.</param>
internal sealed record Protocol(string Name, int DefaultBaud, bool HexAnchorIds, Func<DriverContext, ITagDriver> CreateDriver)
{
    public static IReadOnlyList<Protocol> All { get; } =
    [
        new("dwm1001", 115200, HexAnchorIds: true, context => new Dwm1001Driver(context)),
        new("dw1000-twr", 460800, HexAnchorIds: false, context => new Dw1000TwrDriver(context)),
        new("dwm1001-shell", 115200, HexAnchorIds: true, context => new Dwm1001ShellDriver(context)),
        new("trek", 115200, HexAnchorIds: false, context => new TrekDriver(context)),
        new("haoru", 115200, HexAnchorIds: false, context => new HaoruDriver(context)),
        new("linktrack", 921600, HexAnchorIds: false, context => new LinkTrackDriver(context)),
        new("mauwb", 115200, HexAnchorIds: false, context => new MaUwbDriver(context)),
        new("dwm3001", 115200, HexAnchorIds: false, context => new Dwm3001Driver(context)) { TellsId = false },
    ];

    /// <summary>Whether a device says who it is, so that a configured id can be checked.</summary>
    public bool TellsId { get; init; } = true;

    /// <summary>For messages and help.</summary>
    public static string Names => string.Join(", ", All.Select(protocol => protocol.Name));

    public static Protocol? Find(string name) =>
        All.FirstOrDefault(protocol => protocol.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public string AnchorId(int address) => address.ToString(HexAnchorIds ? "X4" : "D", CultureInfo.InvariantCulture);

    /// <summary>The address by which this protocol knows an anchor; false if it cannot name that id.</summary>
    public bool TryParseAnchorId(string id, out int address)
    {
        var style = HexAnchorIds ? NumberStyles.AllowHexSpecifier : NumberStyles.None;
        var parsed = ushort.TryParse(id, style, CultureInfo.InvariantCulture, out var value);
        address = value;
        return parsed;
    }

    /// <summary>The addresses of those anchors that this protocol can name.</summary>
    public int[] AddressesOf(IEnumerable<string> anchorIds) =>
        [.. anchorIds.Select(id => TryParseAnchorId(id, out var address) ? address : -1).Where(a => a >= 0).Distinct()];

    public override string ToString() => Name;
}
