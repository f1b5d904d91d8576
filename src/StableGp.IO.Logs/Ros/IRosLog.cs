namespace StableGp.IO.Logs;

/// <summary>The messages of one name and type in one file.</summary>
/// <param name="Name">Such as /joint_states.</param>
/// <param name="Type">Such as sensor_msgs/msg/JointState.</param>
/// <param name="Encoding">How the messages are written: ros1, cdr, or something foreign.</param>
/// <param name="Definition">The text of the type's .msg file and of those that it uses; empty if there is none.</param>
internal sealed record Topic(string Name, string Type, string Encoding, string Definition);

/// <summary>Takes a message's bytes, and when the recorder received it, in nanoseconds.</summary>
internal delegate void MessageHandler(long received, byte[] message);

/// <summary>A file of ROS messages. Damage throws <see cref="InvalidDataException"/>.</summary>
internal interface IRosLog
{
    /// <summary>The topics that have messages, and how many.</summary>
    IReadOnlyDictionary<Topic, long> Topics { get; }

    /// <summary>Reads the messages of one topic, and as little else as the format allows.</summary>
    void Read(Topic topic, MessageHandler handle);
}
