/// The kinds of misreading in OwnNameTests, each in another format than that of the file which showed it.
module StableGp.Tests.OtherFormatTests

open System
open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.DataFrame
open StableGp.Tests.Saving
open StableGp.Tests.Twins
open StableGp.Tests.Written

let private strict = PrepareOptions.Default.WithStrict()
let private task = PrepareOptions.Task
let private load (file: byte[]) = readWith anyFormat file

let private prepare (preparation: PrepareOptions) (file: byte[]) =
    withFiles [ file ] (prepared anyFormat preparation)

let private along (value: float -> float) = Doubles [| for s in eased -> value s |]
let private steadily (first: float) (step: float) = [ for i in 0 .. eased.Length - 1 -> first + step * float i ]

let private clock (first: float) (step: float) =
    Doubles(Array.ofList (steadily first step))

let private placeAs (names: string list) = [
    for axis, name in List.indexed names -> name, along (fun s -> (place s)[axis])
]

let private xyz = placeAs [ "x"; "y"; "z" ]

let private stamps (step: int64) =
    Dates [| for i in 0 .. eased.Length - 1 -> 1_710_324_000_000_000L + step * int64 i |]

let private listOf (items: string list) = "[" + String.concat ", " items + "]"

/// JSON Lines with a clock at 50 Hz before the given fields.
let private jsonLines (fields: float -> string) =
    List.map2 (fun t s -> "{" + invariant $"\"t\": {t}, {fields s}" + "}") (steadily 0.0 0.02) eased
    |> String.concat "\n"
    |> utf8

/// Expects the one reach, with its samples so far apart.
let private isTheReach (seconds: float) (outcome: Outcome<Recording>) =
    Expect.equal (statesOf (succeeded outcome)) [ List.map place eased ] "The positions"

    for right, time in List.zip (steadily 0.0 seconds) (timesOf outcome.Value).Head do
        Expect.isLessThan (abs (time - right)) 1e-6 $"The time of a sample is {right}, not {time}"

let private wrongValues = [
    test "joints in another order are matched by name in JSON" {
        let names = [ "\"pan\""; "\"lift\""; "\"elbow\"" ]

        let asLists (key: string) (value: string) (order: string list -> string list) =
            jsonLines (fun s -> $"\"{key}\": {listOf (order names)}, \"{value}\": {listOf (order (cells (place s)))}")

        let asRecord (order: string list -> string list) =
            let joints s =
                List.map2 (fun name x -> $"{name}: {x}") names (cells (place s))

            jsonLines (fun s -> "\"joints\": {" + String.concat ", " (order (joints s)) + "}")

        for write in [ asLists "name" "position"; asLists "keys" "values"; asRecord ] do
            near (place 1.0) (withFiles [ write id; write List.rev ] (prepared anyFormat strict) |> succeeded).Goal
    }

    test "two columns of one name keep their own values" {
        let frame = ("t", clock 0.0 0.02) :: placeAs [ "q"; "q"; "q" ]

        for save in [ asCsv; asJsonLists; asJsonRecords ] do
            readWith (anyFormat.WithColumns [ "2"; "3"; "4" ]) (save frame)
            |> isTheReach 0.02

            load (save frame) |> refused [ "share a name"; "--columns" ]
    }

    test "stamps of saving give way to the clock, as dates, as text and as numbers" {
        for saved in [ stamps 1000L; Words(texts (stamps 1000L)); clock 1.7e9 0.001 ] do
            for save in [ asNpyRecords; asHdf5Records; asJsonLists ] do
                load (save (("saved_at", saved) :: ("t", clock 0.0 (1.0 / 30.0)) :: xyz))
                |> isTheReach (1.0 / 30.0)
    }

    test "clocks that disagree get a warning if neither is plainly the time" {
        let withPace (step: float) =
            load (asParquet (("saved_at", stamps 2000L) :: ("cpu_time", clock 0.0 step) :: xyz))

        withPace 0.05 |> noted "give --time-column cpu_time" |> isTheReach 0.002
        Expect.all (succeeded (withPace 0.002)).Notes (fun note -> not (note.StartsWith "warning")) "These agree"
    }

    test "stamps do not give way to a temperature that rises" {
        for save in [ asCsv; asParquet ] do
            load (save (("recorded", stamps 2000L) :: ("t_motor", along (fun s -> 20.0 + s)) :: xyz))
            |> succeeded
            |> timesOf
            |> fun times -> near [ 0.0; 0.002 ] times.Head[..1]
    }

    test "stamps that show a clock to count milliseconds do not give way to it" {
        for save in [ asCsv; asParquet ] do
            load (save (("t", clock 0.0 2.0) :: ("recorded", stamps 2000L) :: xyz))
            |> isTheReach 0.002
    }

    test "a falling coordinate is no fraction of the stamps before it" {
        let states = [ for s in eased -> [ round (5e4 - 3e4 * s); round (4e4 * s * s) ] ]
        let rows = List.map2 (fun t x -> t :: x) (steadily 1.7e12 20.0) states

        for file in [ rowsAsCsv rows; NpyWriter.npyOfRows rows ] do
            Expect.equal (statesOf (succeeded (load file))) [ states ] "Both coordinates"
    }

    test "seconds since booting are no days, and days no seconds, in typed columns" {
        for save in [ asParquet; asNpzVectors ] do
            load (save (("timestamp", clock 45_100.0 2e-4) :: xyz)) |> isTheReach 2e-4

            load (save (("timestamp", clock 45_100.0 (2.0 / 86_400.0)) :: xyz))
            |> isTheReach 2.0
    }
]

let private noCoordinates = [
    test "a clock in a matrix's last column is treated alike wherever it starts" {
        for first in [ 0.0; 9.699 ] do
            let states = List.map place (eased @ [ 1.0; 1.0; 1.0 ])
            let rows = states |> List.mapi (fun i x -> x @ [ first + float i / 100.0 ])

            for file in
                [
                    NpyWriter.npyOfRows rows
                    Hdf5Writer.hdf5 [ "log", Hdf5Writer.matrix rows ]
                    utf8 (listOf (List.map (cells >> listOf) rows))
                ] do
                Expect.equal (statesOf (succeeded (load file))) [ states ] "Three coordinates"
                near [ 0.01 ] [ (timesOf (load file).Value).Head[1] ]
                prepare strict file |> refused [ "--time-column 4" ]
    }

    test "R's row names are no coordinate, as numbers or as text" {
        let numbers = Integers [| 1L .. int64 eased.Length |]

        for rownames, save, state in
            [
                numbers, asParquet, "conc"
                Words(texts numbers), asJsonRecords, "conc"
                numbers, asNpzVectors, "x1"
            ] do
            load (
                save [
                    "rownames", rownames
                    "time", clock 0.0 0.25
                    "conc", along (fun s -> 1.0 - s)
                ]
            )
            |> named [ state ]
            |> ignore
    }

    test "pandas' index is the time, wherever it starts" {
        for first in [ 0.0; 12.5 ] do
            for save in [ asCsv; asNpyRecords; asHdf5Vectors ] do
                load (save (("", clock first (1.0 / 30.0)) :: xyz)) |> isTheReach (1.0 / 30.0)
    }

    test "a lone vector is called x1, and the fields of HDF5 records are numbered from the coordinates" {
        let lone = [ "t", clock 0.0 0.1; "theta", Doubles(Array.ofList eased) ]

        for save in [ asNpzVectors; asHdf5Vectors; asHdf5Records ] do
            load (save lone) |> named [ "x1" ] |> ignore

        let records = asHdf5Records (("gain", clock 2.0 0.0) :: xyz)
        load records |> named [ "x"; "y"; "z" ] |> ignore

        readWith (anyFormat.WithColumns [ "1"; "2" ]) records
        |> named [ "x"; "y" ]
        |> ignore
    }

    test "the other variables of a program do not disturb its x, y and z" {
        let others = [
            "u", clock 0.0 0.1
            "index", Integers [| for s in eased -> int64 (9.0 * sin (9.0 * s)) |]
        ]

        let outcome =
            load (asNpzVectors (others @ xyz)) |> noted "ignored other columns: u, index"

        Expect.equal (statesOf outcome.Value) [ List.map place eased ] "The positions"
        Expect.equal (timesOf outcome.Value) [ [] ] "No times"
    }

    test "an index finger, or an index that grows beside a clock, is no clock" {
        load (asCsv (placeAs [ "thumb"; "index"; "middle" ]))
        |> named [ "thumb"; "index"; "middle" ]
        |> ignore

        load (
            asCsv [
                "t", clock 0.0 1.0
                "index", Doubles [| for t in steadily 0.0 0.1 -> exp t |]
            ]
        )
        |> named [ "index" ]
        |> ignore
    }

    test "columns named as increments are called that in typed columns, even if they only jitter" {
        let random = Random 1

        let jitter = [
            for axis in "xyz" -> $"delta_{axis}", along (fun _ -> 1e-3 * random.NextDouble())
        ]

        for save in [ asParquet; asNpzVectors ] do
            says "look like increments" (prepare task (save jitter) |> succeeded).Notes
    }
]

let private leftOut = [
    test "a system's time may be named by a long unit, which it keeps, and its count is a quantity" {
        for name in [ "minutes"; "day"; "time (weeks)"; "time_min"; "t" ] do
            let counts = Integers [| for s in eased -> int64 (900.0 - 800.0 * s) |]

            for save in [ asCsv; asParquet ] do
                let outcome =
                    readWith (ReadOptions.System.WithLogs()) (save [ name, clock 0.0 10.0; "count", counts ])

                Expect.equal (outcome |> named [ "count" ] |> succeeded |> timesOf) [ steadily 0.0 10.0 ] name
                Expect.isEmpty outcome.Value.Notes "Nothing is said of seconds"
    }

    test "T beside t is state in typed columns" {
        for save in [ asParquet; asNpzVectors; asHdf5Records ] do
            let data =
                prepare strict (save (("t", clock 0.0 0.1) :: placeAs [ "V"; "I"; "T" ]))
                |> succeeded

            Expect.sequenceEqual data.Columns [ "V"; "I"; "T" ] "The state"
            near (place 1.0) data.Goal
    }

    test "rot_xyzw is an orientation with its scalar part last, in HDF5 and JSON" {
        let matrix (row: float -> float list) = Hdf5Writer.matrix (List.map row eased)

        for file in
            [
                Hdf5Writer.hdf5 [ "pos", matrix place; "rot_xyzw", matrix turn ]
                jsonLines (fun s -> $"\"pos\": {listOf (cells (place s))}, \"rot_xyzw\": {listOf (cells (turn s))}")
            ] do
            let data = prepare (task.WithStrict()) file |> succeeded
            Expect.sequenceEqual data.Orientations[0] [ 6; 3; 4; 5 ] "w, x, y, z"
            near (place 1.0 @ turn 1.0) data.Goal
    }

    test "roll, pitch and yaw in vectors of their own are a task's orientation" {
        let file =
            asHdf5Vectors (
                xyz
                @ [ "roll", along (fun _ -> 0.0); "pitch", along (fun _ -> 0.0); "yaw", along id ]
            )

        near (place 1.0 @ turn 1.0) (prepare task file |> succeeded).Goal

        load file
        |> named [ "x"; "y"; "z" ]
        |> noted "orientation is left out"
        |> ignore
    }

    test "JSON's names may be keys with their places" {
        let rows = [
            for s in eased -> listOf (cells (place s @ [ Math.Clamp(4.0 * s - 1.5, 0.0, 1.0) ]))
        ]

        let names = """{"gripper": 3, "pan": 0, "elbow": 2, "lift": 1}"""

        let data =
            prepare task (utf8 ("{" + $"\"columns\": {names}, \"data\": {listOf rows}" + "}"))
            |> succeeded

        Expect.sequenceEqual data.Columns [ "pan"; "lift"; "elbow" ] "The joints"
        Expect.sequenceEqual data.CarriedColumns [ "gripper" ] "The gripper"
    }
]

let private onceRefused = [
    test "JSON Lines and a list of records are recordings too" {
        for save in [ asJsonLines; asJsonRecords ] do
            load (save (("t", clock 0.0 0.02) :: xyz)) |> isTheReach 0.02
    }

    test "Spark's parts in JSON Lines are one table" {
        inFolder (fun folder ->
            let lines =
                Text.Encoding.UTF8.GetString(asJsonLines (("t", clock 0.0 0.02) :: xyz)).Split '\n'

            File.WriteAllLines(Path.Combine(folder, "part-00000-a.json"), lines[..29])
            File.WriteAllLines(Path.Combine(folder, "part-00001-a.json"), lines[30..])
            File.WriteAllBytes(Path.Combine(folder, "_SUCCESS"), [||])
            Recordings.Read folder |> isTheReach 0.02)
    }
]

[<Tests>]
let tests =
    testList "look-alikes in other formats" (wrongValues @ noCoordinates @ leftOut @ onceRefused)
