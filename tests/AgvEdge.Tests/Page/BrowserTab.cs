using System.Collections.Concurrent;
using System.Diagnostics;
using PuppeteerSharp;

namespace AgvEdge.Tests.Page;

/// <summary>
/// One tab of the installed Chromium, headless. Skips the calling test, which must be skippable, if it is absent.
/// </summary>
internal sealed class BrowserTab : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private static readonly string[] Flags =
    [
        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
        "--disable-component-update", "--disable-sync",
    ];

    private readonly TempFolder profile = new();
    private IBrowser browser;

    public IPage Page { get; private set; }

    /// <summary>What the console calls an error, and uncaught exceptions.</summary>
    public ConcurrentQueue<string> Errors { get; } = new();

    public ConcurrentQueue<string> Requests { get; } = new();

    public static async Task<BrowserTab> StartAsync()
    {
        var executable = Executables.Find("chromium", "chromium-browser", "google-chrome");
        Skip.If(executable is null, "Chromium is not installed.");
        var tab = new BrowserTab();
        try
        {
            await tab.LaunchAsync(executable);
            return tab;
        }
        catch
        {
            await tab.DisposeAsync();
            throw;
        }
    }

    /// <summary>Tries until the daemon listens.</summary>
    public Task OpenAsync(string url) => UntilAsync(
        async () =>
        {
            try
            {
                return (await Page.GoToAsync(url)).Ok;
            }
            catch (NavigationException)
            {
                return false;
            }
        },
        $"{url} opens");

    public Task<string> TextAsync(string selector) =>
        Page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector)?.innerText ?? ''", selector);

    public Task ShowsAsync(string selector, string text) => UntilAsync(
        async () => (await TextAsync(selector)).Contains(text, StringComparison.Ordinal), $"{selector} shows '{text}'");

    public async Task UntilAsync(Func<Task<bool>> condition, string what)
    {
        var waited = Stopwatch.StartNew();
        while (!await condition())
        {
            if (waited.Elapsed > Patience)
            {
                Assert.Fail($"Waited in vain until {what}.\n{string.Join('\n', Errors)}\n{await TextAsync("body")}");
            }

            await Task.Delay(100);
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (browser is not null)
        {
            await browser.DisposeAsync();
        }

        // Chromium's child processes may write to the profile for a moment after it has gone.
        await Eventually.TrueAsync(DeleteProfile, "the browser's profile is deleted");
    }

    private bool DeleteProfile()
    {
        try
        {
            profile.Dispose();
            return true;
        }
        catch (IOException)
        {
            return !Directory.Exists(profile.Path);
        }
    }

    private async Task LaunchAsync(string executable)
    {
        browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = executable,
            UserDataDir = profile.Path,

            // Chromium's sandbox refuses to run as root.
            Args = Environment.IsPrivilegedProcess ? [.. Flags, "--no-sandbox"] : Flags,
            DefaultViewport = new() { Width = 1360, Height = 900 },
            Timeout = (int)Patience.TotalMilliseconds,
        });
        Page = await browser.NewPageAsync();
        Page.Request += (_, sent) => Requests.Enqueue(sent.Request.Url);
        Page.PageError += (_, thrown) => Errors.Enqueue(thrown.Message);
        Page.Console += (_, logged) =>
        {
            if (logged.Message.Type == ConsoleType.Error)
            {
                Errors.Enqueue(logged.Message.Text);
            }
        };
    }
}
