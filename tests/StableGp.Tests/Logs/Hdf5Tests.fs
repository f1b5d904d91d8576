module StableGp.Tests.Hdf5Tests

open System
open Expecto
open StableGp.IO
open StableGp.Tests.LogFiles
open StableGp.Tests.Twins

let private kind (name: string) =
    readLog (logs.WithVariable name) "kinds.h5"

let private scaled (convert: float -> float) (demo: int) (step: int) =
    position demo step |> List.map (fun x -> convert (x * 1000.0))

[<Tests>]
let tests =
    testList "logs: HDF5" [
        test "robomimic gives the hand's position, in natural order, at the control rate" {
            readLog logs "robomimic.hdf5" |> holds position [ 0; 1; 2 ] |> every 50
        }

        test "an attribute gives the unit of the times" {
            let file, times = PureHDF.H5File(), PureHDF.H5Dataset(Array.init 41 float)
            times.Attributes["units"] <- "ms"
            file["time"] <- times
            file["pos"] <- array2D (WholeReach.path 0.0)
            use stream = new IO.MemoryStream()
            file.Write stream

            readWith logs (stream.ToArray())
            |> WholeReach.shaped [ 41 ] WholeReach.goal (Some 0.001)
        }

        test "robomimic gives the quaternion and the gripper too for a task" {
            let pose demo step =
                position demo step @ quaternion step @ [ gripper step; -(gripper step) ]

            let task = readLog taskLogs "robomimic.hdf5" |> holds pose [ 0; 1; 2 ]
            task |> every 50
            Expect.equal task.Value.Columns[6] "robot0_eef_quat_w" "The names give the quaternion's order"
        }

        test "robomimic's episodes and other observations can be chosen" {
            readLog (logs.WithEpisodes("1-10").WithColumns [ "robot0_eef_quat" ]) "robomimic.hdf5"
            |> holds (fun _ -> quaternion) [ 1; 2 ]
            |> every 50

            readLog (logs.WithEpisodes "3") "robomimic.hdf5"
            |> refused [ "no episode 3"; "0, 2, 10" ]
        }

        test "that layout under other names is an open choice, and keeps its stamps" {
            readLog logs "stamped.hdf5"
            |> refused [ "ee_pos (3), ee_quat (4)"; "--columns" ]

            readLog (logs.WithColumns [ "ee_pos" ]) "stamped.hdf5"
            |> holds position [ 0; 1 ]
            |> every 20
        }

        test "episodes and a variable are chosen together" {
            readLog (logs.WithEpisodes("1").WithVariable "data/*/obs/ee_pos") "stamped.hdf5"
            |> holds position [ 1 ]
            |> every 20
        }

        test "ALOHA gives the joints' positions" { readLog logs "episodes" |> holds rounded [ 0; 1 ] |> every 20 }

        test "frames of real numbers are no candidates" { readLog logs "depth.h5" |> holds position [ 0 ] |> ignore }

        test "a star in the variable makes a demonstration of each match" {
            readLog (logs.WithVariable "data/*/states") "robomimic.hdf5"
            |> holds (fun demo step -> position demo step |> List.map ((*) 2.0)) [ 0; 1; 2 ]
            |> ignore
        }

        test "a group is a demonstration with its stamps, through gzip, shuffle and checksums" {
            readLog logs "groups.h5" |> holds position [ 0; 1 ] |> every 20
        }

        test "a file is a demonstration with the times of a group above, after a user block too" {
            readLog (logs.WithVariable "observations/qpos") "episodes"
            |> holds rounded [ 0; 1 ]
            |> every 20
        }

        test "an open choice lists the arrays with their shapes" {
            readLog logs "kinds.h5" |> refused [ "big_f8"; "30×3"; "--variable" ]
        }

        test "every type of number is read, in both byte orders" {
            for name, convert in
                [
                    "little_f2", (fun (x: float) -> Half.op_Explicit (Half.op_Explicit x: Half): float)
                    "little_f4", float32 >> float
                    "little_f8", id
                    "big_f8", id
                    "little_i2", truncate
                    "little_u2", truncate
                    "little_i4", truncate
                    "big_i4", truncate
                    "little_i8", truncate
                ] do
                kind name |> holds (scaled convert) [ 0 ] |> ignore
        }

        test "records are read by their fields" {
            for name in [ "table"; "big_table"; "vectors" ] do
                kind name |> holds position [ 0 ] |> every 20
        }

        test "what the library lacks is named, with a way to export" {
            for name, lack in
                [
                    "lzf", "filter lzf"
                    "szip", "filter szip"
                    "virtual", "virtual layout"
                    "roomy", "room for more columns"
                    "sideways", "room for more columns"
                    "outside", "external file"
                    "labelled", "varying length"
                ] do
                kind name |> refused [ name; lack; "numpy.save" ]

            kind "frame" |> refused [ "pandas"; "to_parquet" ]
            kind "elsewhere" |> refused [ "link" ]
        }

        test "the size limit applies to what is chosen" {
            kind "growing" |> holds position [ 0 ] |> ignore
            kind "unlimited" |> holds position [ 0 ] |> ignore
            kind "huge" |> refused [ "huge"; "256 MB" ]
        }

        test "a group that holds itself is refused, and its arrays can be named" {
            readLog logs "loop.h5" |> refused [ "nested"; "--variable" ]

            readLog (logs.WithVariable "run/pos") "loop.h5"
            |> holds position [ 0 ]
            |> ignore
        }

        test "a truncated file says so" {
            for name in [ "groups.h5"; "robomimic.hdf5"; "cell_v73.mat" ] do
                let bytes = logBytes name

                readBytes logs bytes[.. bytes.Length - 9]
                |> refused [ "is truncated:"; $"{bytes.Length} bytes" ]
        }

        test "MAT 7.3 reads as its level 5 twin" {
            for name, state in [ "cell", position; "structs", position; "stack", rounded ] do
                let newer = readLog logs $"{name}_v73.mat" |> holds state [ 0; 1 ] |> succeeded
                let older = readLog defaults $"{name}_v7.mat" |> succeeded
                Expect.equal (newer.Demonstrations, newer.Columns) (older.Demonstrations, older.Columns) name
        }

        test "MAT 7.3 names what is no matrix as its twin does" {
            for name, variable in [ "cell", "who"; "cell", "ok"; "stack", "log.poles" ] do
                let cause version =
                    (readLog (logs.WithVariable variable) $"{name}_{version}.mat").Problem.Cause

                Expect.equal (cause "v73") (cause "v7") variable
        }

        test "a file of MATLAB's own keeps its rows and columns" {
            let read variable =
                let options = logs.WithVariable(variable).WithSamplesIn SampleLayout.Rows
                Recordings.Read(dataPath "logs/testfile1_v73.mat", options)

            let rows = [ [ 1.0; 2.0 ]; [ 3.0; 4.0 ]; [ 5.0; 6.0 ] ]
            Expect.equal (read "data.arr_two_three" |> succeeded |> statesOf) [ rows ] "It is 3×2"
            read "data.sparse_" |> refused [ "sparse" ]
            read "data.missing_" |> refused [ "an object" ]
        }
    ]
