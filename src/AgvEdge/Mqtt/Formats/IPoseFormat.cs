using System.Text.Json;

namespace AgvEdge.Mqtt.Formats;

/// <summary>Another system's message for a pose, published after ours. Used by the publisher's thread only.</summary>
internal interface IPoseFormat
{
    string TopicBeside(Topics own);

    /// <summary>Whether the format can say this epoch truthfully.</summary>
    bool Carries(PoseMessage pose);

    void Write(Utf8JsonWriter json, PoseMessage pose);
}
