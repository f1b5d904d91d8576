"""ROS 1 bags by rosbag and genpy."""
import os
import re

import genpy.dynamic
import rosbag
from geometry_msgs.msg import Point, PoseStamped, Quaternion, TransformStamped, Vector3
from sensor_msgs.msg import Image, JointState
from std_msgs.msg import Header, String
from tf2_msgs.msg import TFMessage
from visualization_msgs.msg import Marker

from motion import LARGE, STEPS, gripper, position, quaternion, received, stamp

OWN = f"""# A robot's own type = one that no reader knows.
uint8 IDLE=0
string GREETING = a # b
Header header
bool enabled
byte mode
duration age
string[] faults
uint8[] blob
Arm arm
{"=" * 80}
MSG: std_msgs/Header
uint32 seq
time stamp
string frame_id
{"=" * 80}
MSG: lab/Arm
int16 heat  # in tenths
float64[3] q
float32[2] load
"""
Status = genpy.dynamic.generate_dynamic("lab/Status", OWN)["lab/Status"]

# The files hold the fields of the standard types, without their comments.
for kind in (PoseStamped, Image, JointState, Marker, String, TFMessage):
    kind._full_text = re.sub(r"\s*#.*", "", kind._full_text)


def time(nanoseconds):
    return genpy.Time(*divmod(nanoseconds, 10**9))


def header(step, frame="base"):
    return Header(step, time(stamp(step)), frame)


def pose(step, demo=0, stamped=True):
    message = PoseStamped(header=header(step) if stamped else Header())
    message.pose.position, message.pose.orientation = Point(*position(demo, step)), Quaternion(*quaternion(step))
    return message


def transform(step, child, demo):
    message = TransformStamped(header=header(step), child_frame_id=child)
    message.transform.translation = Vector3(*position(demo, step))
    message.transform.rotation = Quaternion(*quaternion(step))
    return message


def joints(step, still):
    """The order of the joints changes from message to message."""
    pairs = [*zip(["shoulder", "elbow", "wrist"], position(0, step)), *((f"leg{i}", 0.5) for i in range(still))]
    pairs += [("left_finger", gripper(step) / 10)] * (still > 0)
    pairs = pairs[step % 3:] + pairs[:step % 3]
    return JointState(header(step), [name for name, _ in pairs], [q for _, q in pairs], [float(step)] * len(pairs), [])


def fingers(step):
    return JointState(Header(step, time(stamp(step) + 7_000_000), ""), ["finger"], [gripper(step)], [], [])


def status(step):
    message = Status(header=header(step), mode=-3, age=genpy.Duration(-1, 5), faults=["hot"] * (step % 3))
    message.blob = bytes(300 * (step % 2))
    message.arm.heat, message.arm.q, message.arm.load = -step, position(0, step), [step / 3, 1.5]
    return message


def two_clocks(step):
    message = pose(step)
    message.header.stamp = time(stamp(step) - 10**12 * (step % 2))
    return message


def two_nodes():
    """Two nodes publish on one topic, and their definitions differ by a blank line."""
    with rosbag.Bag("nodes.bag", "w", "lz4") as bag:
        for step in range(STEPS):
            if step == 12:
                bag._topic_connections.clear()
            about = {"topic": "/pose", "type": PoseStamped._type, "md5sum": PoseStamped._md5sum}
            about["message_definition"] = PoseStamped._full_text + "\n" * (step >= 12)
            bag.write("/pose", pose(step), time(received(step)), connection_header=about)
            bag.write("/marker", Marker(), time(received(step)))


def write(name, messages, compression="none", chunk=2048):
    with rosbag.Bag(name, "w", compression, chunk) as bag:
        for step in range(STEPS):
            for topic, message in messages(step):
                bag.write(topic, message, time(received(step)))


if LARGE:
    image = Image(data=os.urandom(3_000_000))
    for compression in ("none", "lz4"):
        write(f"large_{compression}.bag", lambda i: [("/pose", pose(i)), ("/camera", image)], compression, 768 << 10)
else:
    for compression in ("none", "bz2", "lz4"):
        others = lambda i: [("/chat", String("hello"))] + [("/camera", Image(data=bytes(20_000)))] * (i == 9)
        write(f"pose_{compression}.bag", lambda i: [("/pose", pose(i)), *others(i)], compression)
    write("joints.bag", lambda i: [("/joint_states", joints(i, still=40))], "lz4", 1 << 20)
    write("publishers.bag", lambda i: [("/joint_states", m) for m in (fingers(i), joints(i, still=0))], "lz4", 1 << 20)
    write("topics.bag", lambda i: [
        ("/left", pose(i)), ("/right", pose(i, demo=1, stamped=False)), ("/status", status(i)),
        ("/tf", TFMessage([transform(i, "tool", 0)])), ("/tf", TFMessage([transform(i, "cup", 1)])),
    ], "lz4", 1 << 20)
    write("clocks.bag", lambda i: [
        ("/swapped", pose(i ^ 1)), ("/two_clocks", two_clocks(i)), ("/late", pose(i, stamped=i > 0)),
    ], "lz4", 1 << 20)
    two_nodes()
