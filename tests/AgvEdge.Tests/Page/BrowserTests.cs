using System.Globalization;
using AgvEdge.Demo;
using AgvEdge.Localization;
using AgvEdge.Mqtt;

namespace AgvEdge.Tests.Page;

[Collection(RealTime.Name)]
public class BrowserTests
{
    private const string Markup = "<img src=x onerror=alert(1)><s>&amp;";

    private readonly int port = LoopbackPort.FindFree();

    private string Url => $"http://127.0.0.1:{port}/";

    [SkippableFact]
    public async Task TheDemoVehicleMovesOnAPageThatNeedsNothingFromElsewhere()
    {
        await using var tab = await BrowserTab.StartAsync();
        using var temporary = new TempFolder();
        using var demo = AgvEdgeProcess.Start(
            new Dictionary<string, string> { ["TMPDIR"] = temporary.Path }, "demo", "--duration", "600", "--web-port", $"{port}");
        await demo.WaitForTextAsync(Url);
        await tab.OpenAsync(Url);
        await tab.ShowsAsync("#state", "OK");
        await tab.ShowsAsync("#broker", ": connected");
        await tab.ShowsAsync("#tags", "ranging");

        var start = await PlaceAsync(tab);
        var drawn = await MapAsync(tab);
        await tab.UntilAsync(
            async () => await PlaceAsync(tab) is var now && double.Hypot(now.X - start.X, now.Y - start.Y) > 1,
            "the vehicle has moved a metre");
        Assert.NotEqual(drawn, await MapAsync(tab));

        await tab.Page.ClickAsync("#follow");
        await tab.ShowsAsync("[aria-pressed=true]", "Follow");
        await tab.Page.SetViewportAsync(new() { Width = 360, Height = 740 });
        Assert.InRange(await tab.Page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, 360);

        Assert.Empty(tab.Errors);
        Assert.Contains($"{Url}live.json", tab.Requests);
        Assert.DoesNotContain(tab.Requests, url => !url.StartsWith(Url, StringComparison.Ordinal) && url != "data:,");
    }

    [SkippableFact]
    public async Task UnpluggedTagsShowWithTheReasonAndIdsStayText()
    {
        await using var tab = await BrowserTab.StartAsync();
        using var vehicle = await WatchAsync(tab);
        await tab.ShowsAsync("#map-id", Markup);

        vehicle.Rig.Tags[0].Unplug();
        await tab.ShowsAsync("#tags tr:first-child", "unplugged");
        await tab.ShowsAsync("#tags tr:last-child", "ranging");
        await tab.ShowsAsync("#tags tr:first-child", Markup);
        await tab.ShowsAsync("#problems", $"Tag {Markup} on {vehicle.Rig.Tags[0].Settings.Port}");

        vehicle.Rig.Tags[1].Unplug();
        vehicle.Rig.Tags[2].Unplug();
        await tab.ShowsAsync("#state", "Lost");
        await tab.ShowsAsync("#cure", ReasonAdvice.Of(PoseReason.NoRanges).Cure);
        await tab.ShowsAsync("#interruptions", "lost");

        Assert.Empty(await tab.Page.QuerySelectorAllAsync("img, s"));
        Assert.Empty(tab.Errors);
    }

    [SkippableFact]
    public async Task AFrozenDaemonShowsAsStaleAndARestartedOneWithItsNewSite()
    {
        await using var tab = await BrowserTab.StartAsync();
        using var vehicle = await WatchAsync(tab);

        // Frozen, it leaves requests unanswered without failing them, so only the page's own clock can tell.
        vehicle.Daemon.Signal("STOP");
        await tab.ShowsAsync("#state", "Stale");
        await tab.ShowsAsync("#map-note", "Not live");

        vehicle.Daemon.Signal("CONT");
        await tab.ShowsAsync("#state", "OK");

        vehicle.Daemon.Kill();
        using var restarted = AgvEdgeProcess.Start(
            new Dictionary<string, string> { ["AGVEDGE_SITE__MAPID"] = "annex" }, "run", "--config", vehicle.Folder["agv.json"]);
        await tab.ShowsAsync("#map-id", "annex");
        await tab.ShowsAsync("#state", "OK");

        vehicle.Broker.Kill();
        await tab.ShowsAsync("#state", "Not published");
    }

    private static Task<string> MapAsync(BrowserTab tab) =>
        tab.Page.EvaluateExpressionAsync<string>("document.getElementById('map').toDataURL()");

    private static async Task<(double X, double Y)> PlaceAsync(BrowserTab tab)
    {
        return (Metres(await tab.TextAsync("#x")), Metres(await tab.TextAsync("#y")));

        static double Metres(string text) =>
            double.TryParse(text.Split(' ')[0], CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
    }

    /// <summary>A vehicle whose map and first tag have markup for ids, once the tab shows it as ok.</summary>
    private async Task<LiveVehicle> WatchAsync(BrowserTab tab)
    {
        var vehicle = await LiveVehicle.StartAsync(
            LiveVehicle.Driving("dwm1001", "dwm1001", "dwm1001"),
            fitting => fitting with
            {
                MapId = Markup,
                Tags = [fitting.Tags[0] with { Settings = fitting.Tags[0].Settings with { Id = Markup } }, .. fitting.Tags.Skip(1)],
                Web = new() { Port = port },
            });
        try
        {
            await vehicle.NextOkAsync();
            await tab.OpenAsync(Url);
            await tab.ShowsAsync("#state", "OK");
            return vehicle;
        }
        catch
        {
            vehicle.Dispose();
            throw;
        }
    }
}
