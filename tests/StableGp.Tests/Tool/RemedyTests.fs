/// A file that leaves a choice is refused with whole commands, which read it.
module StableGp.Tests.RemedyTests

open System.IO
open Expecto
open StableGp.Tests.NpyWriter
open StableGp.Tests.Written

let private closing (s: float) = if s > 0.3 && s < 0.8 then 1.0 else 0.0
let private rows (row: float -> float list) = npyOfRows (List.map row eased)
let private numbered (stem: string) (count: int) = [ for k in 1..count -> $"{stem}{k}" ]
let private waves (count: int) (s: float) = [ for k in 1..count -> sin (float k / 10.0 + s * s) ]

/// The arguments of each command that a text offers. None of these tests has a space inside a word.
let private offered (text: string) = [
    for line in Shell.lines text do
        if line.StartsWith "  stablegp " then
            line.Trim().Substring("stablegp ".Length).Replace("'", "")
]

/// What each command that a refusal offers says when it is run.
let private pasted (folder: string) (arguments: string) =
    let refusal = Shell.run folder arguments
    Expect.equal refusal.Code 2 "It is refused"
    Expect.isLessThanOrEqual (offered refusal.Error).Length 2 "At most two are offered"

    [
        for command in offered refusal.Error -> (Shell.run folder command |> Shell.expectDone).Error
    ]

let private withFile (bytes: byte[]) (body: string -> unit) =
    inFolder (fun folder ->
        File.WriteAllBytes(Path.Combine(folder, "log"), bytes)
        body folder)

let private expectWords (words: string list) (said: string) =
    for word in words do
        Expect.stringContains said word "The command reads that"

/// A robot's log with forty columns of a skin, its joints, its hand's pose and its gripper.
let private wide =
    let hand = [ for part in [ "x"; "y"; "z"; "qx"; "qy"; "qz"; "qw" ] -> $"hand_{part}" ]
    let header = numbered "skin" 40 @ numbered "joint" 6 @ hand @ [ "gripper" ]
    clocked (String.concat "," header) (fun s -> cells (waves 40 s @ waves 6 s @ place s @ turn s @ [ closing s ]))

[<Tests>]
let tests =
    testList "remedies" [
        for name in [ "sec_nsec.h5"; "droid_like.h5" ] do
            test $"the first command for {name} reads its pose, gripper and time" {
                (pasted (fixture "reading") $"prepare {name} --preset task").Head
                |> expectWords [
                    "180 samples 0.05 s apart"
                    "orientation: "
                    "not fed back: gripper_position"
                ]
            }

        test "the same arrays in NumPy's format get such a command too" {
            let arrays = [
                "joint_pos", rows (waves 6)
                "eef_pos", rows place
                "eef_quat_xyzw", rows turn
                "gripper", vectorOf (List.map closing eased)
                "time", vectorOf [ for i in 0..60 -> float i / 20.0 ]
            ]

            withFile (npz arrays) (fun folder ->
                (pasted folder "prepare log --preset task").Head
                |> expectWords [
                    "0.05 s apart"
                    "state columns: eef_pos_0"
                    "orientation: "
                    "fed back: gripper"
                ])
        }

        test "too many columns: the user's own command comes back, for the hand and then for the joints" {
            withFile wide (fun folder ->
                let said = pasted folder "fit log --preset task -o model.json"
                Expect.hasLength said 2 "Two commands"

                said[0]
                |> expectWords [ "state columns: hand_x, hand_y, hand_z, hand_qx"; "fed back: gripper" ]

                said[1] |> expectWords [ "state columns: joint1, joint2"; "model.json" ])
        }

        test "a trial writes no file, and inspect offers the same options" {
            withFile wide (fun folder ->
                let refusal = Shell.run folder "prepare log -o table.csv"
                let expected = "prepare log -o table.csv --columns hand_x,hand_y,hand_z"
                Expect.equal (offered refusal.Error).Head expected "Whole"
                Expect.isFalse (File.Exists(Path.Combine(folder, "table.csv"))) "Nothing is written"

                let listed = Shell.run folder "inspect log"
                Expect.equal (offered listed.Out).Head "inspect log --columns hand_x,hand_y,hand_z" "Whole")
        }

        test "a likely choice that cannot be read is not offered" {
            let arrays = [ "hand_pos", rows (fun _ -> place 0.0); "joint_pos", rows (waves 6) ]

            withFile (npz arrays) (fun folder ->
                let commands = offered (Shell.run folder "prepare log").Error
                Expect.equal commands [ "prepare log --variable joint_pos" ] "The hand never moves")
        }

        test "topics and sheets get commands too" {
            for name in [ "topics.bag"; "sheets.xlsx" ] do
                Expect.isNonEmpty (pasted (fixture "logs") $"prepare {name}") name
        }

        test "a pipe cannot be tried again, so it gets the refusal alone" {
            let refusal =
                Shell.runWith [] (System.Text.Encoding.UTF8.GetString wide) "." "prepare -"

            Expect.equal (refusal.Code, (Shell.lines refusal.Error).Length) (2, 1) "One line"
        }
    ]
