// Parquet files and LeRobot folders, by Apache Arrow's writer.
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { dirname } from "node:path";
import * as arrow from "apache-arrow";
import parquet from "parquet-wasm/node";
import { large, position, quaternion, stamp, steps } from "./motion.mjs";

const float = new arrow.Float32(), double = new arrow.Float64(), long = new arrow.Int64();
const list = (type) => new arrow.List(new arrow.Field("element", type, true));
const fixedList = (type) => new arrow.FixedSizeList(3, new arrow.Field("item", type, true));
const image = new arrow.Struct([new arrow.Field("bytes", new arrow.Binary(), true)]);

function save(name, content) {
  fs.mkdirSync(dirname(name), { recursive: true });
  fs.writeFileSync(name, content);
}

// Each column is a type and a function of the demonstration and the step.
function write(name, demos, columns, compression = "SNAPPY") {
  const vector = (values, type) => (arrow.DataType.isTimestamp(type)
    ? arrow.makeVector(arrow.makeData({ type, data: BigInt64Array.from(values) }))
    : arrow.vectorFromArray(values, type));
  const vectors = Object.entries(columns).map(([column, [type, value]]) =>
    [column, vector(demos.flatMap((demo) => steps.map((step) => value(demo, step))), type)]);
  const table = parquet.Table.fromIPCStream(arrow.tableToIPC(new arrow.Table(Object.fromEntries(vectors)), "stream"));
  const options = new parquet.WriterPropertiesBuilder().setCompression(parquet.Compression[compression]);
  save(name, parquet.writeParquet(table, options.setMaxRowGroupSize(25).build()));
}

const frames = (vector) => ({
  action: [vector(float), (demo, step) => position(demo + 1, step)],
  "observation.state": [vector(float), position],
  "observation.images.top": [image, () => ({ bytes: large ? randomBytes(125_000) : new Uint8Array(8) })],
  timestamp: [float, (_, step) => step / 50],
  frame_index: [long, (_, step) => BigInt(step)],
  episode_index: [long, (demo) => BigInt(demo)],
  index: [long, (demo, step) => BigInt(demo * steps.length + step)],
  task_index: [long, () => 0n],
});
const info = (version, names) =>
  JSON.stringify({ codebase_version: version, fps: 50, features: { "observation.state": { names } } });

if (large) {
  save("large_lerobot/meta/info.json", info("v2.1", null));
  for (let demo = 0; demo < 24; demo++) {
    write(`large_lerobot/data/chunk-000/episode_${`${demo}`.padStart(6, "0")}.parquet`, [demo], frames(list));
  }
} else {
  save("lerobot2/meta/info.json", info("v2.1", { motors: ["shoulder", "elbow", "wrist"] }));
  for (const demo of [0, 1, 2]) {
    write(`lerobot2/data/chunk-000/episode_00000${demo}.parquet`, [demo], frames(list));
  }
  save("lerobot3/meta/info.json", info("v3.0", ["shoulder.pos", "elbow.pos", "wrist.pos"]));
  write("lerobot3/data/chunk-000/file-000.parquet", [0, 1], frames(fixedList), "ZSTD");
  write("lerobot3/data/chunk-001/file-000.parquet", [2], frames(fixedList), "ZSTD");

  const axes = Object.fromEntries(["x", "y", "z"].map((name, i) => [name, [double, (...at) => position(...at)[i]]]));
  write("table.parquet", [0, 1], {
    trial: [new arrow.Utf8(), (demo) => ["first", "second"][demo]],
    when: [new arrow.TimestampNanosecond(), (_, step) => stamp(step) + BigInt(step)],
    ...axes,
    picture: [new arrow.Utf8(), (demo, step) => `${demo} ${step} ${"A".repeat(2000)}`],
    __index_level_0__: [long, (_, step) => BigInt(500 + 2 * step)],
  }, "GZIP");
  const pose = ["x", "y", "z", "qx", "qy", "qz", "qw", "gripper"];
  save("lerobot_pose/meta/info.json", info("v2.0", [pose]));
  write("lerobot_pose/data/chunk-000/episode_000000.parquet", [0], {
    ...frames(list),
    "observation.state": [list(double), (demo, step) => [...position(demo, step), ...quaternion(step), +(step < 15)]],
  });
  write("gaps.parquet", [0], {
    time_ns: [long, (_, step) => stamp(step)],
    pos: [list(double), (demo, step) => (step === 12 ? null : position(demo, step))],
    ragged: [list(new arrow.Int16()), (_, step) => Array(1 + (step % 3)).fill(step)],
  }, "UNCOMPRESSED");
}
