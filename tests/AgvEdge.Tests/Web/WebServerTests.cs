using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using System.Text.Json;
using System.Text.RegularExpressions;
using AgvEdge.Demo;
using AgvEdge.Tests.Configuration;
using AgvEdge.Web;

namespace AgvEdge.Tests.Web;

[Collection(RealTime.Name)]
public sealed class WebServerTests : IDisposable
{
    private readonly int port = LoopbackPort.FindFree();
    private readonly List<HttpClient> clients = [];
    private readonly HttpClient client;

    public WebServerTests() => client = NewClient();

    public void Dispose() => clients.ForEach(each => each.Dispose());

    [SkippableFact]
    public async Task ItServesWhatMqttCarriesWithinItsLimits()
    {
        var other = LoopbackPort.FindFree();
        var url = $"http://127.0.0.1:{other}";
        using var vehicle = await StartAsync(new()
        {
            ["ASPNETCORE_URLS"] = url,
            ["DOTNET_URLS"] = url,
            ["ASPNETCORE_PREFERHOSTINGURLS"] = "true",
            ["Kestrel__Endpoints__Http__Url"] = url,
            ["AGVEDGE_MQTT__USERNAME"] = "secret-user",
            ["AGVEDGE_MQTT__PASSWORD"] = "secret-word",
        });
        await UntilAsync("healthz", HttpStatusCode.OK);

        var pose = JsonElement.Parse(await client.GetStringAsync("live.json")).GetProperty("pose");
        var sent =
            await vehicle.Subscriber.PoseAsync(each => each.Seq >= pose.GetProperty("seq").GetInt64(), "that pose has come");
        Assert.True(
            sent.Seq > pose.GetProperty("seq").GetInt64()
                || sent.Json.GetProperty("x").GetRawText() == pose.GetProperty("x").GetRawText());
        Assert.Equal(
            [new IPEndPoint(IPAddress.Loopback, port)],
            IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
                .Where(each => each.Port == port || each.Port == other));
        foreach (var path in new[] { "site.json", "live.json", "health.json", "metrics" })
        {
            Assert.DoesNotContain("secret", await client.GetStringAsync(path));
        }

        await OnlyPlainReadsAreAnsweredAsync();
        await ViewersAreCappedAsync();
        var result = await vehicle.Daemon.StopAsync();
        Assert.Equal(0, result.ExitCode);
        Assert.DoesNotContain("error:", result.Error);
    }

    [SkippableFact]
    public async Task PromtoolAcceptsTheMetrics()
    {
        var promtool = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .Select(each => Path.Combine(each, "promtool")).FirstOrDefault(File.Exists);
        Skip.If(promtool is null, "promtool is not installed.");
        using var vehicle = await StartAsync(new() { ["AGVEDGE_SITE__MAPID"] = "hall \"ö\" \\ {1}" });
        await UntilAsync("healthz", HttpStatusCode.OK);
        var metrics = await client.GetByteArrayAsync("metrics");

        using var check = Process.Start(
            new ProcessStartInfo(promtool, "check metrics") { RedirectStandardInput = true, RedirectStandardError = true });
        await check.StandardInput.BaseStream.WriteAsync(metrics);
        check.StandardInput.Close();
        var complaints = await check.StandardError.ReadToEndAsync();
        await check.WaitForExitAsync();

        Assert.Equal((0, ""), (check.ExitCode, complaints));
        Assert.Contains("agv_edge_anchor_ranges_total{", System.Text.Encoding.UTF8.GetString(metrics));
    }

    [SkippableFact]
    public async Task APortInUseIsLoggedThePosesGoOnAndThePageComesOnceItIsFree()
    {
        using var folder = new ConfigurationFolder();
        using var broker = await Mosquitto.StartedAsync();
        using var subscriber = await Subscriber.ConnectAsync(broker.Port);
        using var squatter = WebPort.Open(new(IPAddress.Loopback, port));
        using var daemon = AgvEdgeProcess.Start(
            new Dictionary<string, string> { ["AGVEDGE_MQTT__PORT"] = $"{broker.Port}", ["AGVEDGE_WEB__PORT"] = $"{port}" },
            "run", "--config", folder.Write(ConfigurationFolder.Minimal));

        await daemon.WaitForTextAsync("change web.port");
        await subscriber.PosesAfterAsync(await subscriber.PoseAsync(_ => true, "a pose has come"), 3);
        squatter.Dispose();
        await daemon.WaitForTextAsync($"http://127.0.0.1:{port}/");

        await UntilAsync("healthz", HttpStatusCode.ServiceUnavailable, "lost (no-ranges)");
        Assert.Single(Regex.Matches(daemon.Error, "cannot listen"));
    }

    [Fact]
    public async Task TheDemoRefusesANamedPortThatIsTaken()
    {
        using var squatter = WebPort.Open(new(IPAddress.Loopback, port));

        var result = await AgvEdgeProcess.RunAsync("demo", "--web-port", $"{port}");

        Assert.Equal(2, result.ExitCode);
        Assert.StartsWith($"--web-port: cannot listen on port {port}", result.Error);
    }

    [Fact]
    public async Task TheDemoServesTheTruthAndTheShelves()
    {
        using var demo = AgvEdgeProcess.Start("demo", "--web-port", $"{port}");
        await demo.WaitForTextAsync($"http://127.0.0.1:{port}/");

        var live = JsonElement.Parse(await UntilAsync("live.json", HttpStatusCode.OK, "\"state\":\"ok\""));
        var site = JsonElement.Parse(await client.GetStringAsync("site.json"));

        Assert.Equal(6, site.GetProperty("shelves").GetArrayLength());
        Assert.InRange(double.Hypot(Error("x"), Error("y")), 1e-6, site.GetProperty("alertLimit").GetDouble());

        double Error(string axis) =>
            live.GetProperty("pose").GetProperty(axis).GetDouble() - live.GetProperty("truth").GetProperty(axis).GetDouble();
    }

    private async Task OnlyPlainReadsAreAnsweredAsync()
    {
        using var head = await client.SendAsync(new(HttpMethod.Head, "site.json"));
        Assert.Equal((await client.GetByteArrayAsync("site.json")).Length, head.Content.Headers.ContentLength);
        Assert.StartsWith("default-src 'self'", head.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal(403, await StatusAsync(new(HttpMethod.Get, "site.json") { Headers = { Host = "example.com" } }));
        Assert.Equal(405, await StatusAsync(new(HttpMethod.Post, "site.json")));
        Assert.Equal(404, await StatusAsync(new(HttpMethod.Get, "agv-edge.dll")));
        Assert.Equal(
            431, await StatusAsync(new(HttpMethod.Get, "site.json") { Headers = { { "Cookie", new string('a', 33_000) } } }));
    }

    private async Task ViewersAreCappedAsync()
    {
        // Each client keeps a connection of its own.
        var viewers = Enumerable.Range(0, Viewers.Max + 1).Select(_ => NewClient()).ToList();
        var answers = await Task.WhenAll(viewers.Select(viewer => viewer.GetAsync("live.json")));

        Assert.InRange(answers.Count(answer => answer.IsSuccessStatusCode), Viewers.Max - 1, Viewers.Max);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, answers.First(answer => !answer.IsSuccessStatusCode).StatusCode);
        Assert.Contains("agv_edge_info", await NewClient().GetStringAsync("metrics"));
        viewers.ForEach(viewer => viewer.Dispose());
        await UntilAsync("live.json", HttpStatusCode.OK);
    }

    private async Task<LiveVehicle> StartAsync(Dictionary<string, string> environment)
    {
        var vehicle = await LiveVehicle.StartAsync(
            LiveVehicle.Driving("dwm1001", "dwm1001", "dwm1001"), fitting => fitting with { Web = new() { Port = port } },
            environment);
        try
        {
            await vehicle.Daemon.WaitForTextAsync("The live page is at");
            return vehicle;
        }
        catch
        {
            vehicle.Dispose();
            throw;
        }
    }

    private async Task<int> StatusAsync(HttpRequestMessage request)
    {
        using var response = await client.SendAsync(request);
        return (int)response.StatusCode;
    }

    private async Task<string> UntilAsync(string path, HttpStatusCode status, string text = "")
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(50))
        {
            using var response = await client.GetAsync(path);
            var body = await response.Content.ReadAsStringAsync();
            if (response.StatusCode == status && body.Contains(text))
            {
                return body;
            }

            Assert.True(waited.Elapsed.TotalSeconds < 30, $"{path} still answers {response.StatusCode}: {body}");
        }
    }

    private HttpClient NewClient()
    {
        clients.Add(new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://127.0.0.1:{port}/") });
        return clients[^1];
    }
}
