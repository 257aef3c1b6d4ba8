using System.Diagnostics;
using AgvEdge.Localization;
using AgvEdge.Mqtt.Formats;
using MQTTnet;
using MQTTnet.Protocol;
using Serilog;

namespace AgvEdge.Mqtt;

/// <summary>
/// Publishes one vehicle's poses and status, and keeps the connection to the broker. It has a thread of its own that
/// sleeps until a pose is offered and writes it to the socket, so a pose waits for no thread pool.
/// </summary>
internal sealed class PosePublisher(MqttSettings settings, string vehicleId, string mapId, ILogger log) : IDisposable
{
    private static readonly TimeSpan StaleAfter = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan RetryPeriod = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan SettledAfter = TimeSpan.FromSeconds(5);

    // The broker announces the last will after one and a half times this with nothing from us.
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(5);

    private readonly Topics topics = new(vehicleId, settings.TopicPrefix);
    private readonly NewestPose poses = new(mapId);
    private readonly AutoResetEvent work = new(false);
    private readonly HashSet<string> loggedCures = [];
    private volatile VehicleStatus? status;
    private volatile bool connected;
    private volatile BrokerFault? lastFault;
    private volatile int connections;
    private long failures;

    /// <summary>Published after each of our own poses.</summary>
    public IReadOnlyList<IPoseFormat> Formats { get; init; } = [];

    public bool IsConnected => connected;

    /// <summary>Null before the first. It stays after the broker has recovered.</summary>
    public BrokerFault? LastFault => lastFault;

    /// <summary>The logins accepted after the first.</summary>
    public int Reconnects => Math.Max(connections - 1, 0);

    /// <summary>The newest that was offered.</summary>
    public VehicleStatus? Status => status;

    public string Broker => $"{settings.Host}:{settings.Port}";

    /// <summary>Replaces the pose that waits, if any. Never blocks or allocates. For one thread only.</summary>
    public void Offer(long seq, DateTimeOffset timestamp, in PoseEstimate estimate, ReadOnlySpan<double> covariance)
    {
        poses.Put(seq, timestamp, estimate, covariance);
        work.Set();
    }

    /// <summary>The newest status is published, and again after each reconnect. <c>online</c> is said with the first.</summary>
    public void OfferStatus(VehicleStatus health)
    {
        status = health;
        work.Set();
    }

    /// <summary>Ends within a second of <paramref name="stop"/>, without an exception, whatever the broker does.</summary>
    public Task RunAsync(CancellationToken stop) => RunAsync(() => false, stop);

    /// <inheritdoc cref="RunAsync(CancellationToken)"/>
    /// <param name="hasCrashed">Asked at the stop. If so there is no farewell, and the broker says <c>broken</c>.</param>
    public Task RunAsync(Func<bool> hasCrashed, CancellationToken stop) =>
        Task.Factory.StartNew(
            () => Run(hasCrashed, stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public void Dispose() => work.Dispose();

    private void Run(Func<bool> hasCrashed, CancellationToken stop)
    {
        Thread.CurrentThread.Name = "mqtt";
        using var wakeOnStop = stop.Register(Wake);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                using var access = new BrokerAccess(settings);
                using var connection = new BrokerConnection(topics, Wake, Formats);
                connection.Open(Options(access), stop);
                connections++;
                connected = true;
                Serve(connection, stop);
                if (!hasCrashed())
                {
                    connection.Leave();
                }
            }
            catch (Exception fault) when (BrokerFault.Covers(fault))
            {
                Report(fault, stop);
            }

            connected = false;
            stop.WaitHandle.WaitOne(RetryPeriod);
        }
    }

    private void Serve(BrokerConnection connection, CancellationToken stop)
    {
        var soundSince = Stopwatch.GetTimestamp();
        VehicleStatus? sent = null;
        if (loggedCures.Count == 0)
        {
            LogConnected();
        }

        while (!stop.IsCancellationRequested)
        {
            connection.Check();
            if (connection.TakesPose && poses.Take(StaleAfter) is { } pose)
            {
                connection.Send(pose);
            }

            if (connection.TakesStatus && status is { } newest && !ReferenceEquals(newest, sent))
            {
                connection.Send(sent = newest);
            }

            connection.PingIfDue();
            if (connection.IsSlow)
            {
                soundSince = Stopwatch.GetTimestamp();
                Note(BrokerFault.Slow, "Poses are held back from the MQTT broker at {Broker}: {Cause}. Still connected; {Cure}");
            }

            // A connection that keeps breaking would otherwise fill the log.
            if (loggedCures.Count > 0 && Stopwatch.GetElapsedTime(soundSince) > SettledAfter)
            {
                loggedCures.Clear();
                LogConnected();
            }

            work.WaitOne(BrokerConnection.PingPeriod);
        }
    }

    private MqttClientOptions Options(BrokerAccess access) => access.Options(settings.ClientId ?? $"agv-edge-{vehicleId}")
        .WithKeepAlivePeriod(KeepAlive)
        .WithoutPacketFragmentation()
        .WithWillTopic(topics.Status)
        .WithWillPayload(StatusMessage.Broken())
        .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce)
        .WithWillRetain()
        .Build();

    private void Wake()
    {
        try
        {
            work.Set();
        }
        catch (ObjectDisposedException)
        {
            // An abandoned exchange may end after the publisher has.
        }
    }

    private void LogConnected()
    {
        if (failures == 0)
        {
            log.Information("Publishing {Topic} on the MQTT broker at {Broker}", topics.Pose, Broker);
        }
        else
        {
            log.Information(
                "Publishing {Topic} on the MQTT broker at {Broker}; failed attempts: {Failures}", topics.Pose, Broker, failures);
        }

        failures = 0;
    }

    private void Report(Exception fault, CancellationToken stop)
    {
        if (!stop.IsCancellationRequested)
        {
            failures++;
            Note(
                BrokerFault.Of(fault, settings, connected),
                "No poses reach the MQTT broker at {Broker}: {Cause}. Trying again; {Cure}");
        }
        else if (connected)
        {
            log.Warning("The MQTT broker at {Broker} did not confirm that we are offline", Broker);
        }
    }

    // By cure, because one fault can end each attempt with other words: a TLS alert races the reset that follows it.
    private void Note(BrokerFault fault, string template)
    {
        lastFault = fault;
        if (loggedCures.Add(fault.Cure))
        {
            log.Warning(template, Broker, fault.Cause, fault.Cure);
        }
    }
}
