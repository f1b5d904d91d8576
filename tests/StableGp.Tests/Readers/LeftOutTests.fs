/// What is left out of the state is named, and a task gets its orientation and gripper.
module StableGp.Tests.LeftOutTests

open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.NpyWriter
open StableGp.Tests.Twins
open StableGp.Tests.Written
open StableGp.Tests.WrittenEvidence

[<Tests>]
let tests =
    testList "What is left out" [
        test "eight columns of orientation are two quaternions" {
            let two = [ [ 6; 7; 8; 9 ]; [ 10; 11; 12; 13 ] ]

            asTask "dual_small.npz"
            |> has two [ "recorded_gripper_dual_0"; "recorded_gripper_dual_1" ]

            let matrix (row: float -> float list) =
                MatWriter.ofColumns (List.map row eased)

            MatWriter.mat [
                "pos", matrix (fun s -> place s @ List.rev (place s))
                "ori", matrix (fun s -> turn s @ turn s)
            ]
            |> written task
            |> succeeded
            |> has two []
        }

        test "an array that moves and is as long as the state is named, and one that stands is not" {
            let file =
                npz [
                    "pos", rows place
                    "ori", rows (fun s -> s :: turn s)
                    "gain", rows (fun _ -> [ 1.0; 2.0 ])
                ]

            let notes = (readWith (defaults.WithVariable "pos") file |> succeeded).Notes
            Expect.contains notes "ignored arrays as long as the state: ori" "Only the one"
            says "stablegp inspect" notes

            load "aloha" |> noted "as long as the state: observations/qvel" |> ignore
        }

        test "a gripper of truth values is carried" {
            let row s =
                cells (place s) @ [ (if s < 0.5 then "FALSE" else "TRUE") ]

            // MATLAB's logical arrays are bytes, with a flag beside their class.
            let logical = {
                MatWriter.doubles with
                    Class = 0x209
                    Type = 2
                    Bytes = fun x -> [| byte x |]
            }

            let files = [
                textOf "x,y,z,gripper" (List.map row eased)
                workbook "x,y,z,gripper" (List.map row eased)
                npz [
                    "pos", rows place
                    "gripper", typedNpy "|b1" false [ eased.Length ] (List.map closing eased)
                ]
                MatWriter.mat [
                    "pos", MatWriter.ofRows (List.map place eased)
                    "gripper", MatWriter.Numbers(logical, [ eased.Length; 1 ], List.map closing eased)
                ]
            ]

            for data in asTask "bool_gripper.h5" :: List.map (written task >> succeeded) files do
                has [] [ "gripper" ] data

                Expect.equal
                    (data.Carried[0] |> Seq.map Seq.head |> Seq.distinct |> Seq.sort |> List.ofSeq)
                    [ 0.0; 1.0 ]
                    "Both"

            read files.Head
            |> named [ "x"; "y"; "z" ]
            |> noted "the gripper is left out"
            |> ignore
        }

        test "a task gets the orientation and the gripper that the default reading leaves out" {
            let recording =
                Recordings.Read(evidence "pick.csv")
                |> named [ "x"; "y"; "z"; "gripper" ]
                |> succeeded

            let data = recording.Prepare task |> succeeded
            has [ [ 6; 3; 4; 5 ] ] [ "gripper" ] data
            Expect.sequenceEqual (data.Pairs()) ((asTask "pick.csv").Pairs()) "As the tool reads it"

            let arrays =
                npz [
                    "pos", rows place
                    "ori", rows turn
                    "gripper", vectorOf (List.map closing eased)
                ]

            (read arrays |> succeeded).Prepare task
            |> succeeded
            |> has [ [ 3; 4; 5; 6 ] ] [ "gripper" ]
        }
    ]
