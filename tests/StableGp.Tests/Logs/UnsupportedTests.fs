/// Valid files with a part that no decoder reads. Each is refused for what it has, and never as damaged.
module StableGp.Tests.UnsupportedTests

open System
open System.IO
open System.IO.Compression
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.LogFiles
open StableGp.Tests.NpyWriter
open StableGp.Tests.ParquetWriter
open StableGp.Tests.RareFiles
open StableGp.Tests.Twins

let private unsupported (words: string list) (outcome: Outcome<Recording>) =
    refused ("not supported" :: words) outcome
    Expect.isFalse (outcome.Problem.Cause.Contains "damaged") "A valid file is not called damaged"

[<Tests>]
let tests =
    testList "logs: what is not supported is named, with a remedy" [
        test "in Parquet" {
            for file, words in
                [
                    { three with Codec = 3 }, [ "LZO"; "snappy" ]
                    { three with Encoding = 10 }, [ "encoding number 10"; "pyarrow" ]
                    {
                        three with
                            Encryption = [ 8, Fields [] ]
                    },
                    [ "encrypted"; "without encryption" ]
                ] do
                readBytes logs (parquet file) |> unsupported words
        }

        test "in HDF5" {
            decode logs "newest.h5" |> unsupported [ "HDF5 2.0"; "libver='earliest'" ]

            for name, lack in
                [
                    "bfloat16", "bfloat16"
                    "nbit", "N-bit"
                    "unshuffled", "skip some of its filters"
                ] do
                array name |> unsupported [ name; lack; "numpy.save" ]
        }

        test "in NumPy's files" {
            for name in [ "bzip2.npz"; "lzma.npz" ] do
                decode logs name |> unsupported [ "bzip2 or LZMA"; "savez_compressed" ]

            read (npy [ 1 ] [ 1 ] |> Array.updateAt 6 4uy)
            |> unsupported [ "version 4"; "savetxt" ]

            let fields = String.replicate 5000 "('field', '<f8'), "

            let header =
                utf8 $"{{'descr': [{fields}], 'fortran_order': False, 'shape': (0,), }}\n"

            read (Array.concat [ [| 0x93uy |]; "NUMPY\002\000"B; BitConverter.GetBytes header.Length; header ])
            |> refused [ "structured array"; "column_stack" ]
        }

        test "in bags" {
            // A message's representation, then the first bytes of its stamp.
            let plainCdr, xcdr2 = "\000\001\000\000\000\241Se", "\000\007\000\000\000\241Se"

            for name, before, after, words in
                [
                    "pose_zstd.mcap", "zstd", "lzma", [ "'lzma'"; "without compression" ]
                    "pose_bz2.bag", "=bz2", "=lzo", [ "'lzo'"; "without compression" ]
                    "pose_bare.mcap", "MCAP0", "MCAP1", [ "version 1"; "version 0" ]
                    "pose_bare.mcap", plainCdr, xcdr2, [ "XCDR2"; "ros2 topic echo" ]
                    "standard.db3", plainCdr, xcdr2, [ "XCDR2"; "ros2 topic echo" ]
                ] do
                readBytes (logs.WithTopic "/pose") (logBytes name |> replacing before after)
                |> unsupported words

            inFolder (fun folder ->
                let metadata =
                    "rosbag2_bagfile_information:\n  relative_file_paths:\n    - run.own\n"

                File.WriteAllText(Path.Combine(folder, "metadata.yaml"), metadata)
                Recordings.Read(folder, logs) |> unsupported [ "storage"; "ros2 bag convert" ])
        }

        test "where that cannot be told from damage, the refusal says both" {
            let book = zip CompressionLevel.Optimal [ "xl/workbook.xml", "<a"B ]

            let tables =
                logBytes "standard.db3"
                |> replacing "serialization_format" "serialization_method"

            for outcome, remedy in
                [
                    array "full_width", "h5py"
                    readBytes logs book, "as CSV"
                    readBytes logs tables, "sqlite3"
                    read (Array.append (npy [ 1 ] [ 1 ]) (doubles [ 2 ])), "numpy.load"
                ] do
                refused [ "either"; "or is damaged"; remedy ] outcome
        }
    ]
