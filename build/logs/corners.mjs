// Valid Parquet and HDF5 files that use the rarer parts of their formats, by four writers that share no code.
import fs from "node:fs";
import parquetjs from "@dsnp/parquetjs";
import { DuckDBInstance } from "@duckdb/node-api";
import * as arrow from "apache-arrow";
import h5wasm from "h5wasm/node";
import parquet from "parquet-wasm/node";
import { position, stamp, steps } from "./motion.mjs";

const at = (step) => position(0, step);
const count = (step) => Math.trunc(1000 * at(step)[0]) - 300;
const vector = (type, value) => arrow.vectorFromArray(steps.map(value), type);
const raw = (type, value) => arrow.makeVector(arrow.makeData({ type, data: type.ArrayType.from(steps, value) }));
const axis = (i) => vector(new arrow.Float64(), (step) => at(step)[i]);
const list = new arrow.List(new arrow.Field("element", new arrow.Float64(), true));

// Version 2 pages, of a few rows each.
function write(name, columns, { encodings = {}, compressions = {} } = {}) {
  let options = new parquet.WriterPropertiesBuilder().setWriterVersion(parquet.WriterVersion.V2)
    .setStatisticsEnabled(parquet.EnabledStatistics.None).setWriteBatchSize(12).setDataPageSizeLimit(64);
  for (const [column, encoding] of Object.entries(encodings)) {
    options = options.setColumnDictionaryEnabled(column, false).setColumnEncoding(column, parquet.Encoding[encoding]);
  }
  for (const [column, compression] of Object.entries(compressions)) {
    options = options.setColumnCompression(column, parquet.Compression[compression]);
  }
  const table = parquet.Table.fromIPCStream(arrow.tableToIPC(new arrow.Table(columns), "stream"));
  fs.writeFileSync(name, parquet.writeParquet(table, options.build()));
}

const compressions = Object.fromEntries(
  ["SNAPPY", "GZIP", "BROTLI", "LZ4", "LZ4_RAW", "ZSTD"].map((codec) => [codec.toLowerCase(), codec]));
write("codecs.parquet", Object.fromEntries(Object.keys(compressions).map((name) => [name, axis(0)])), { compressions });

write("encodings.parquet", {
  split: axis(0),
  deltas: vector(new arrow.Int32(), count),
  wide_deltas: raw(new arrow.Int64(), (step) => BigInt(count(step)) << 53n),
  lengths: vector(new arrow.Utf8(), (step) => `${count(step)}`),
  prefixes: vector(new arrow.Utf8(), (step) => `${count(step)}`),
  small: vector(new arrow.Int16(), count),
  unsigned: vector(new arrow.Uint32(), (step) => 4e9 + count(step)),
  half: vector(new arrow.Float16(), count),
  pos: vector(list, at),
}, {
  encodings: {
    split: "BYTE_STREAM_SPLIT",
    deltas: "DELTA_BINARY_PACKED",
    wide_deltas: "DELTA_BINARY_PACKED",
    lengths: "DELTA_LENGTH_BYTE_ARRAY",
    prefixes: "DELTA_BYTE_ARRAY",
  },
});

// Each clock but the first ticks 20 times a step.
write("clocks.parquet", {
  t: raw(new arrow.TimestampNanosecond(), stamp),
  x: axis(0),
  y: axis(1),
  z: axis(2),
  lag: raw(new arrow.DurationMicrosecond(), (step) => BigInt(20 * step)),
  nanos: raw(new arrow.DurationNanosecond(), (step) => BigInt(20 * step)),
  whole: raw(new arrow.DurationSecond(), (step) => BigInt(20 * step)),
  when: raw(new arrow.TimestampSecond(), (step) => BigInt(1_700_000_000 + 20 * step)),
  day: raw(new arrow.TimeMillisecond(), (step) => 20 * step),
});

const rows = steps.map((step) => `(${step}, ${at(step).map((x) => `'${x}'::DOUBLE`)}, '${count(step) / 8}')`);
const duck = await (await DuckDBInstance.create()).connect();
await duck.run(`COPY (
  SELECT to_milliseconds(20 * step) AS t, {'x': x, 'y': y, 'z': z} AS pose, n::DECIMAL(9, 3) AS narrow,
    n::DECIMAL(30, 20) AS wide, n::DECIMAL(38, 33) AS long, 'ab'::BLOB AS picture
  FROM (VALUES ${rows}) AS motion(step, x, y, z, n)) TO 'duckdb.parquet'`);

const schema = new parquetjs.ParquetSchema({ t: { type: "DOUBLE" }, pos: { type: "DOUBLE", repeated: true } });
const writer = await parquetjs.ParquetWriter.openFile(schema, "repeated.parquet");
for (const step of steps) await writer.appendRow({ t: step / 50, pos: at(step) });
await writer.close();

await h5wasm.ready;
const file = new h5wasm.File("newest.h5", "w", { libver: "latest" });
const data = Float64Array.from(steps.flatMap(at));
file.create_dataset({ name: "pos", data, shape: [steps.length, 3], chunks: [10, 3], compression: "gzip" });
file.close();
