using System.Diagnostics;
using System.Net.Sockets;
using AgvEdge.Localization;
using AgvEdge.Mqtt.Formats;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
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

    private readonly Topics topics = new(vehicleId);
    private readonly NewestPose poses = new(mapId);
    private readonly AutoResetEvent work = new(false);
    private volatile VehicleStatus? status;
    private volatile bool connected;
    private string? loggedFault;

    /// <summary>Published after each of our own poses.</summary>
    public IReadOnlyList<IPoseFormat> Formats { get; init; } = [];

    public bool IsConnected => connected;

    private string Broker => $"{settings.Host}:{settings.Port}";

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
    public Task RunAsync(CancellationToken stop) =>
        Task.Factory.StartNew(() => Run(stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public void Dispose() => work.Dispose();

    private static bool IsBrokerFault(Exception fault) =>
        fault is MqttCommunicationException or MqttProtocolViolationException or TimeoutException
            or OperationCanceledException or SocketException or IOException or ObjectDisposedException;

    private void Run(CancellationToken stop)
    {
        Thread.CurrentThread.Name = "mqtt";
        using var wakeOnStop = stop.Register(Wake);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                using var connection = new BrokerConnection(topics, Wake, Formats);
                connection.Open(Options(), stop);
                connected = true;
                Serve(connection, stop);
                connection.Leave();
            }
            catch (Exception fault) when (IsBrokerFault(fault))
            {
                Report(fault, stop);
            }

            connected = false;
            stop.WaitHandle.WaitOne(RetryPeriod);
        }
    }

    private void Serve(BrokerConnection connection, CancellationToken stop)
    {
        var opened = Stopwatch.GetTimestamp();
        VehicleStatus? sent = null;
        if (loggedFault is null)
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

            // A connection that keeps breaking would otherwise fill the log.
            if (loggedFault is not null && Stopwatch.GetElapsedTime(opened) > SettledAfter)
            {
                loggedFault = null;
                LogConnected();
            }

            work.WaitOne(BrokerConnection.PingPeriod);
        }
    }

    private MqttClientOptions Options() => new MqttClientOptionsBuilder()
        .WithTcpServer(settings.Host, settings.Port)
        .WithProtocolVersion(MqttProtocolVersion.V311)
        .WithClientId($"agv-edge-{vehicleId}")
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

    private void LogConnected() => log.Information("Publishing {Topic} on the MQTT broker at {Broker}", topics.Pose, Broker);

    private void Report(Exception fault, CancellationToken stop)
    {
        var cause = fault.GetBaseException().Message.TrimEnd('.');
        if (stop.IsCancellationRequested)
        {
            if (connected)
            {
                log.Warning("The MQTT broker at {Broker} did not confirm that we are offline", Broker);
            }
        }
        else if (cause != loggedFault)
        {
            loggedFault = cause;
            log.Warning(
                "No poses reach the MQTT broker at {Broker}: {Cause}. Trying again; check {Suspect}",
                Broker,
                cause,
                connected ? "the broker, and that no other vehicle has this id" : "that it runs, mqtt.host and mqtt.port");
        }
    }
}
