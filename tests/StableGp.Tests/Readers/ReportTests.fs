/// What inspect reports of a recording, and that its options leave nothing to guess.
module StableGp.Tests.ReportTests

open System
open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.NpyWriter
open StableGp.Tests.Written

let private inspect (preparation: PrepareOptions) (path: string) =
    Recordings.Inspect([ path ], anyFormat, preparation)

let private roles (report: RecordingReport) = [
    for channel in report.Channels -> channel.Name, channel.Role, channel.IsGuess
]

let private learned (data: TrainingSet) =
    data.Demonstrations, data.Carried, data.Columns, data.Orientations, data.TimeStep

/// Returns whether there was a guess.
let private expectSettled (preparation: PrepareOptions) (label: string) (path: string) =
    let report, plain = inspect preparation path, prepared anyFormat preparation path
    Expect.equal report.Result.IsSuccess plain.IsSuccess $"{label} is refused by both or by neither"

    if plain.IsSuccess then
        let settled = prepared report.Reading report.Preparation path
        Expect.isTrue (report.IsSettled && report.Preparation.IsStrict) $"{label}: {report.Flags} give {settled}"
        Expect.isTrue (learned (succeeded settled) = learned plain.Value) $"{label} gives the same training set"

    if plain.IsSuccess && report.Guesses.Count > 0 then
        let struct (flag, _) = report.Flags[0]

        prepared anyFormat (preparation.WithStrict()) path
        |> refused [ "--strict"; flag ]

    plain.IsSuccess && report.Guesses.Count > 0

/// A recording with a random choice of the things that are guessed, in a random format.
let private generated (random: Random) =
    let pick (items: 'T list) = items[random.Next items.Length]
    let demos = pick [ 1; 2; 3 ]

    let leading: (string * (int -> int -> float)) list =
        pick [ []; [ "demo", (fun demo _ -> float demo) ] ]
        @ pick [ []; [ "step", (fun _ i -> float i) ] ]
        @ pick [
            []
            [ "t", (fun _ i -> float i / 50.0) ]
            [ "t", (fun _ i -> 1.7e12 + 20.0 * float i) ]
        ]

    let speed s = sqrt (s * (1.0 - s))

    let names, more =
        pick [
            [], (fun _ -> [])
            [ "vx"; "vy"; "vz" ], (fun s -> [ -0.3 * speed s; 0.8 * s * speed s; 0.3 * cos (3.0 * s) * speed s ])
            [ "a"; "b"; "c"; "d" ], turn
            [ "roll"; "pitch"; "yaw" ], (fun s -> [ 0.1; 0.3 * s; s * s ])
            [ "heading" ], (fun s -> [ Math.IEEERemainder(2.5 + 2.0 * s, Math.Tau) ])
        ]

    let lost = pick [ -1; -1; 25 ]

    let rows = [
        for demo in 1..demos do
            for i, s in List.indexed eased do
                let state = place s @ more s

                [ for _, value in leading -> value demo i ]
                @ (if i = lost then List.map (fun _ -> 0.0) state else state)
    ]

    let header = String.Join(',', List.map fst leading @ [ "x"; "y"; "z" ] @ names)

    let format, file =
        pick [
            "text", textOf header (List.map cells rows)
            "bare text", textOf "" (List.map cells rows)
            "rows", npyOfRows rows
            "columns", npyOfRows (List.transpose rows)
            "stack", npy [ demos; eased.Length; rows.Head.Length ] (List.concat rows)
        ]

    $"{demos} of {header} as {format}, lost at {lost}", file

[<Tests>]
let tests =
    testList "Reports of recordings" [
        test "the reported options, which are strict, give the same training set: generated recordings" {
            let random = Random(setting "STABLEGP_SEED" 1)

            let guessed = [
                for _ in 1 .. setting "STABLEGP_CASES" 100 do
                    let label, file = generated random

                    let preparation =
                        if random.Next 2 = 0 then
                            PrepareOptions.Default
                        else
                            PrepareOptions.Task

                    withFiles [ file ] (expectSettled preparation $"{label}, task {preparation.HasProgress}")
            ]

            Expect.contains guessed true "Some need a guess"
        }

        for folder, preparation in
            [
                "inputs", PrepareOptions.Default
                "logs", PrepareOptions.Task
                "evidence", PrepareOptions.Task
            ] do
            test $"the reported options, which are strict, give the same training set: {folder}" {
                for path in Directory.GetFileSystemEntries(fixture folder) do
                    expectSettled preparation path path |> ignore
            }

        test "every column and array has its role, and a guess is marked" {
            let matrix (row: float -> float list) = npyOfRows (List.map row eased)

            let file =
                npz [
                    "pos", matrix place
                    "ori", matrix turn
                    "gripper", vectorOf eased
                    "gains", vectorOf [ 1.0; 2.0 ]
                ]

            Expect.equal
                (withFiles [ file ] (inspect PrepareOptions.Task) |> roles)
                [
                    for k in 1..3 do
                        $"pos column {k}", ChannelRole.State, false
                    for k in 0..3 do
                        $"ori_{k}", ChannelRole.Orientation, true
                    "gripper", ChannelRole.Carried, false
                    "gains", ChannelRole.Unused, false
                ]
                "The channels"
        }

        test "a file that is refused is reported as far as it was read" {
            let leaping = inspect PrepareOptions.Task (evidence "servo_wrap")
            leaping.Result |> refused [ "leap" ]
            Expect.contains (roles leaping) ("episode_index", ChannelRole.Demonstration, false) "A column"

            let undecided = inspect PrepareOptions.Default (fixture "logs/topics.bag")
            undecided.Result |> refused [ "--topic" ]
            Expect.containsAll (undecided.Channels |> Seq.map _.Name) [ "/left"; "/right" ] "The topics"
        }

        test "files that need different options are not called settled" {
            let state = List.map place eased
            let timed = npyOfRows (state |> List.mapi (fun i x -> float i / 50.0 :: x))
            let report = withFiles [ timed; npyOfRows state ] (inspect PrepareOptions.Default)
            Expect.equal (report.Result.IsSuccess, report.IsSettled) (true, false) "Read, but by a guess"
        }

        test "a damaged file gets a report, never an exception" {
            let few = List.truncate 14 eased

            let seeds = [
                textOf "x,y,gripper" (List.map (place >> cells) few)
                MatWriter.mat [
                    "pos", MatWriter.ofColumns (List.map place few)
                    "t", MatWriter.ofRows [ few ]
                ]
                File.ReadAllBytes(evidence "bool_gripper.h5")
            ]

            Fuzzer.run Int64.MaxValue seeds (fun bytes ->
                let input = Func<Stream>(fun () -> new MemoryStream(bytes))

                let report =
                    Recordings.Inspect([ "-" ], anyFormat, PrepareOptions.Default.WithStride 1000, input)

                Expect.isTrue (not report.Result.IsSuccess || report.Channels.Count > 0) "What is read is listed")
        }
    ]
