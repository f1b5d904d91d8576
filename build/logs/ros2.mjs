// ROS 2 bags: messages by Foxglove's CDR writer, in MCAP by its reference writer and in .db3 by SQLite.
import { execFileSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import rosmsg from "@foxglove/rosmsg";
import common from "@foxglove/rosmsg-msgs-common";
import cdr from "@foxglove/rosmsg2-serialization";
import { McapWriter } from "@mcap/core";
import { large, position, quaternion, received, stamp, steps } from "./motion.mjs";

const rule = "=".repeat(80);
const own = `# A robot's own type, whose fields need padding.
uint8 IDLE = 0
std_msgs/Header header
bool enabled true
string<=8 mode "a=b"
Nothing nothing
float64[] spare
int16[<=3] faults
lab/msg/Arm arm
${rule}
MSG: lab/Nothing
${rule}
MSG: lab/msg/Arm
int8 heat
float64[3] q
${rule}
MSG: std_msgs/Header
builtin_interfaces/Time stamp
string frame_id
`;

// The definition of a standard type, followed by those that it uses.
function standard(type) {
  const found = new Map();
  const add = (name) => {
    found.set(name, common.ros2humble[name]);
    found.get(name).definitions.filter((field) => field.isComplex).forEach((field) => add(field.type));
  };
  add(type.replace("/msg/", "/"));
  return rosmsg.stringify([...found.values()]).replaceAll(/^time /gm, "builtin_interfaces/Time ");
}

function topic(name, type, make, definition = standard(type)) {
  const writer = new cdr.MessageWriter(rosmsg.parse(definition.replaceAll("/msg/", "/"), { ros2: true }));
  return { name, type, definition, messages: (step) => [make(step)].flat().map((m) => writer.writeMessage(m)) };
}

const xyzw = ([x, y, z, w]) => ({ x, y, z, w });
const header = (i) => ({
  stamp: { sec: Number(stamp(i) / 1_000_000_000n), nanosec: Number(stamp(i) % 1_000_000_000n) },
  frame_id: "base",
});
const at = (i) => ({ position: xyzw(position(0, i)), orientation: xyzw(quaternion(i)) });
const link = (i) => ({
  header: header(i), child_frame_id: "tool", transform: { translation: at(i).position, rotation: at(i).orientation },
});

const pose = topic("/pose", "geometry_msgs/msg/PoseStamped", (i) => ({ header: header(i), pose: at(i) }));
const chat = topic("/chat", "std_msgs/msg/String", () => ({ data: "hello" }));
const pixels = large ? randomBytes(3_000_000) : new Uint8Array(20_000);
const camera = topic("/camera", "sensor_msgs/msg/Image", (i) => (large || i === 9 ? { data: pixels } : []));
const status = topic("/status", "lab/msg/Status", (i) => ({
  header: header(i), mode: "run".repeat(i % 3), spare: [],
  faults: Array(i % 4).fill(-1), arm: { heat: -i, q: position(0, i) },
}), own);
const standards = [
  pose,
  topic("/joints", "sensor_msgs/msg/JointState", (i) =>
    ({ header: header(i), name: ["a", "b", "c"], position: position(0, i) })),
  topic("/point", "geometry_msgs/msg/PointStamped", (i) => ({ header: header(i), point: at(i).position })),
  topic("/odom", "nav_msgs/msg/Odometry", (i) => ({ header: header(i), pose: { pose: at(i) } })),
  topic("/amcl", "geometry_msgs/msg/PoseWithCovarianceStamped", (i) => ({ header: header(i), pose: { pose: at(i) } })),
  topic("/tf", "tf2_msgs/msg/TFMessage", (i) => ({ transforms: [link(i)] })),
  topic("/array", "std_msgs/msg/Float64MultiArray", (i) => ({ data: position(0, i) })),
];

const pack = (tool, input) => execFileSync(tool, ["-c"], { input, maxBuffer: 1 << 30 });

async function mcap(name, topics, { compression, range = steps, encoding = "cdr", ...options } = {}) {
  const file = fs.openSync(name, "w");
  let size = 0n;
  const writer = new McapWriter({
    writable: { position: () => size, write: async (bytes) => (size += BigInt(fs.writeSync(file, bytes))) },
    chunkSize: large ? 768 << 10 : 1024,
    compressChunk: compression && ((bytes) => ({ compression, compressedData: pack(compression, bytes) })),
    ...options,
  });
  await writer.start({ profile: "ros2", library: "" });
  const ids = [];
  for (const { name, type, definition } of topics) {
    const schemaId = await writer.registerSchema({ name: type, encoding: "ros2msg", data: Buffer.from(definition) });
    ids.push(await writer.registerChannel({ schemaId, topic: name, messageEncoding: encoding, metadata: new Map() }));
  }
  for (const step of range) {
    for (const [i, channelId] of ids.entries()) {
      for (const data of topics[i].messages(step)) {
        await writer.addMessage({ channelId, sequence: step, logTime: received(step), publishTime: 0n, data });
      }
    }
  }
  await writer.end();
  fs.closeSync(file);
}

function db3(name, topics, { definitions = false, compress = false } = {}) {
  const blob = (bytes) =>
    (bytes.length > 1e6 ? `randomblob(${bytes.length})` : `x'${Buffer.from(bytes).toString("hex")}'`);
  const stored = (bytes) => (compress ? pack("zstd", bytes) : bytes);
  const sql = [
    `PRAGMA page_size = ${large ? 4096 : 512}; PRAGMA journal_mode = WAL; BEGIN;`,
    "CREATE TABLE topics(id INTEGER PRIMARY KEY, name TEXT, type TEXT, serialization_format TEXT);",
    "CREATE TABLE messages(id INTEGER PRIMARY KEY, topic_id INTEGER, timestamp INTEGER, data BLOB);",
    "CREATE INDEX timestamp_idx ON messages (timestamp ASC);",
    ...topics.map(({ name, type }, i) => `INSERT INTO topics VALUES(${i + 1}, '${name}', '${type}', 'cdr');`),
    ...steps.flatMap((step) => topics.flatMap(({ messages }, i) => messages(step).map((data) =>
      `INSERT INTO messages VALUES(NULL, ${i + 1}, ${received(step)}, ${blob(stored(data))});`))),
  ];
  if (definitions) {
    sql.push("CREATE TABLE message_definitions(topic_type TEXT, encoding TEXT, encoded_message_definition TEXT);");
    for (const { type, definition } of topics) {
      sql.push(`INSERT INTO message_definitions VALUES('${type}', 'ros2msg', '${definition.replaceAll("'", "''")}');`);
    }
  }
  fs.rmSync(name, { force: true });
  execFileSync("sqlite3", [name], { input: `${sql.join("\n")} COMMIT;` });
}

if (large) {
  await mcap("large_none.mcap", [pose, camera]);
  await mcap("large_zstd.mcap", [pose, camera], { compression: "zstd" });
  db3("large.db3", [pose, camera]);
} else {
  await mcap("pose_none.mcap", [pose, chat, camera]);
  await mcap("pose_zstd.mcap", [pose, chat, camera], { compression: "zstd" });
  await mcap("pose_lz4.mcap", [pose, chat, camera], { compression: "lz4" });
  const bare = { useStatistics: false, useSummaryOffsets: false, repeatSchemas: false, repeatChannels: false };
  await mcap("pose_bare.mcap", [pose, chat], { ...bare, useChunks: false });
  await mcap("protobuf.mcap", [pose], { encoding: "protobuf", range: [0, 1] });
  await mcap("own.mcap", [status], { useChunks: false });
  db3("standard.db3", [...standards, status]);
  db3("own.db3", [status], { definitions: true, compress: true });

  fs.mkdirSync("split", { recursive: true });
  await mcap("split/split_0.mcap", [pose, chat], { compression: "zstd", range: steps.slice(0, 12) });
  await mcap("split/split_1.mcap", [chat, pose], { compression: "zstd", range: steps.slice(12) });
  fs.writeFileSync("split/metadata.yaml", `rosbag2_bagfile_information:
  version: 5
  storage_identifier: mcap
  relative_file_paths:
    - split_0.mcap
    - split_1.mcap
`);
}
