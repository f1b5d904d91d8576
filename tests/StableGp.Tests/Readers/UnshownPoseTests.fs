/// A recording that was read with the default options shows no orientation, and a task gets it all the same.
module StableGp.Tests.UnshownPoseTests

open System.IO
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.NpyWriter
open StableGp.Tests.Twins
open StableGp.Tests.Written

let private task = PrepareOptions.Task
let private closing (s: float) = if s > 0.3 && s < 0.8 then 1.0 else 0.0
let private rows (row: float -> float list) = npyOfRows (List.map row eased)

/// The task of files that were read without knowing that there would be one.
let private later (path: string) =
    Recordings.Read(path, anyFormat).Then(fun recording -> recording.Prepare task)

let private expectSame (name: string) (actual: TrainingSet) (expected: TrainingSet) =
    Expect.sequenceEqual actual.Columns expected.Columns $"The columns of {name}"
    Expect.sequenceEqual actual.CarriedColumns expected.CarriedColumns $"The carried columns of {name}"
    Expect.equal actual.Demonstrations expected.Demonstrations $"The states of {name}"
    Expect.equal actual.Carried expected.Carried $"The carried values of {name}"

let private expectAsTask (files: byte[] list) =
    withFiles files (fun folder ->
        let data = later folder |> succeeded
        expectSame "the files" data (prepared anyFormat task folder |> succeeded)
        data)

let private pose (header: string) (more: float -> float list) =
    clocked header (fun s -> cells (place s @ more s))

[<Tests>]
let tests =
    testList "unshown pose" [
        for kind in [ "evidence"; "reading"; "inputs"; "logs" ] do
            test $"every file of {kind} gives the task that reading it for a task gives" {
                let both = [
                    for path in Directory.GetFileSystemEntries(fixture kind) do
                        let shown = Recordings.Read(path, anyFormat)

                        if shown.IsSuccess && not (isNull shown.Value.Provenance.Task) then
                            Path.GetFileName path, shown.Value.Prepare task, prepared anyFormat task path
                ]

                Expect.isNonEmpty both "Some have columns that are not shown"

                for name, actual, expected in both do
                    if expected.IsSuccess then
                        expectSame name (succeeded actual) expected.Value
                    elif actual.IsSuccess then
                        says "warning: the task lacks the file's orientation or gripper" actual.Value.Notes
            }

        test "an orientation and a gripper on rows of their own stay with their demonstration" {
            let lines = [
                for start, sign in [ 0.0, 1.0; 100.0, -1.0 ] do
                    for i, s in List.indexed eased do
                        let time (lag: float) = cells [ start + float i / 50.0 + lag ]
                        let moved = [ for x in place s -> x + 0.01 * sign * (1.0 - s) ]
                        let demo = cells [ start ]
                        demo @ time -0.001 @ [ ""; ""; "" ] @ cells (turn (sign * (1.0 - s)))
                        demo @ time 0.0 @ cells moved @ [ ""; ""; ""; "" ]
            ]

            let data = expectAsTask [ textOf "demo,t,x,y,z,qx,qy,qz,qw" lines ]
            near [ -sin 0.5; sin 0.5 ] (data.Demonstrations |> Seq.map (fun path -> path[0][5]) |> Seq.sort)
        }

        test "files may have the parts of a quaternion in different orders" {
            let scalarFirst (s: float) =
                List.last (turn s) :: List.take 3 (turn s)

            let data =
                expectAsTask [ pose "x,y,z,qx,qy,qz,qw" turn; pose "x,y,z,qw,qx,qy,qz" scalarFirst ]

            near (place 1.0 @ turn 1.0) data.Goal
        }

        test "a gripper may have a command in one file and none in another" {
            let measured (s: float) = [ 0.08 - 0.05 * closing s ]

            let commanded (s: float) =
                measured s @ [ 0.08 - 0.08 * closing s ]

            let bare = clocked "x,y,z,gripper" (fun s -> cells (place (s * s) @ measured s))
            let told = pose "x,y,z,gripper,gripper_cmd" commanded

            for files in [ [ bare; told ]; [ told; bare ] ] do
                let closed = [
                    for path in (expectAsTask files).Carried -> path |> Seq.map _.Item(0) |> Seq.min
                ]

                near [ 0.0; 0.03 ] (List.sort closed)
        }

        test "files of which only some have an orientation give a warning" {
            let data =
                withFiles [ pose "x,y,z,qx,qy,qz,qw" turn; pose "x,y,z" (fun _ -> []) ] later
                |> succeeded

            Expect.equal data.Dimension 3 "The position"
            says "the task lacks the file's orientation or gripper" data.Notes
        }

        test "chosen demonstrations keep their orientation, but renamed columns get a warning" {
            let recording = Recordings.Read(evidence "xyzw.h5", anyFormat) |> succeeded
            let one = Yardstick.Without(recording, 0).Prepare task |> succeeded
            Expect.equal (one.Demonstrations.Count, one.Dimension) (1, 7) "One pose"

            let renamed = recording.WithColumns([ "a"; "b"; "c" ]).Prepare task |> succeeded
            Expect.equal renamed.Dimension 3 "The columns that are there"
            says "lacks the file's orientation" renamed.Notes
        }

        test "an orientation that is no unit quaternion is not learned in silence" {
            let doubled (s: float) = List.map ((*) 2.0) (turn s)

            for file in
                [
                    pose "x,y,z,quat_0,quat_1,quat_2,quat_3" doubled
                    npz [ "pos", rows place; "quat", rows doubled ]
                ] do
                says "is no unit quaternion" (expectAsTask [ file ]).Notes
        }
    ]
