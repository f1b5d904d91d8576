namespace StableGp.IO.Logs;

/// <summary>The fields of common ROS 2 types, for .db3 files from before Iron, which hold no definitions.</summary>
internal static class StandardMessages
{
    public static List<string>? Find(string type) => Fields(type)?.Split(", ").ToList();

    private static string? Fields(string type) => type switch
    {
        "std_msgs/Header" => "time stamp, string frame_id",
        "std_msgs/Float32" => "float32 data",
        "std_msgs/Float64" => "float64 data",
        "std_msgs/Float32MultiArray" => "MultiArrayLayout layout, float32[] data",
        "std_msgs/Float64MultiArray" => "MultiArrayLayout layout, float64[] data",
        "std_msgs/MultiArrayLayout" => "MultiArrayDimension[] dim, uint32 data_offset",
        "std_msgs/MultiArrayDimension" => "string label, uint32 size, uint32 stride",
        "geometry_msgs/Point" or "geometry_msgs/Vector3" => "float64 x, float64 y, float64 z",
        "geometry_msgs/Point32" => "float32 x, float32 y, float32 z",
        "geometry_msgs/Quaternion" => "float64 x, float64 y, float64 z, float64 w",
        "geometry_msgs/Pose" => "Point position, Quaternion orientation",
        "geometry_msgs/Pose2D" => "float64 x, float64 y, float64 theta",
        "geometry_msgs/Transform" => "Vector3 translation, Quaternion rotation",
        "geometry_msgs/Twist" => "Vector3 linear, Vector3 angular",
        "geometry_msgs/Wrench" => "Vector3 force, Vector3 torque",
        "geometry_msgs/PoseWithCovariance" => "Pose pose, float64[36] covariance",
        "geometry_msgs/TwistWithCovariance" => "Twist twist, float64[36] covariance",
        "geometry_msgs/PointStamped" => "Header header, Point point",
        "geometry_msgs/Vector3Stamped" => "Header header, Vector3 vector",
        "geometry_msgs/PoseStamped" => "Header header, Pose pose",
        "geometry_msgs/PoseArray" => "Header header, Pose[] poses",
        "geometry_msgs/PoseWithCovarianceStamped" => "Header header, PoseWithCovariance pose",
        "geometry_msgs/TransformStamped" => "Header header, string child_frame_id, Transform transform",
        "geometry_msgs/TwistStamped" => "Header header, Twist twist",
        "geometry_msgs/WrenchStamped" => "Header header, Wrench wrench",
        "nav_msgs/Odometry" =>
            "Header header, string child_frame_id, geometry_msgs/PoseWithCovariance pose, "
            + "geometry_msgs/TwistWithCovariance twist",
        "sensor_msgs/JointState" =>
            "Header header, string[] name, float64[] position, float64[] velocity, float64[] effort",
        "tf2_msgs/TFMessage" => "geometry_msgs/TransformStamped[] transforms",
        _ => null,
    };
}
