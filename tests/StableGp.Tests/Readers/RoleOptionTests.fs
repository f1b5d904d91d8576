/// The options that give a column its role, and the warnings that suggest them.
module StableGp.Tests.RoleOptionTests

open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.NpyWriter
open StableGp.Tests.Twins
open StableGp.Tests.Written
open StableGp.Tests.WrittenEvidence

[<Tests>]
let tests =
    testList "Options for roles" [
        test "a number is the file's in every option" {
            let carrying (word: string) =
                prepared (anyFormat.WithRotation "vector:4,5,6") (task.WithCarried [ word ]) (evidence "pose_grip.npy")

            carrying "7" |> succeeded |> has [ [ 6; 3; 4; 5 ] ] [ "x8" ]
            carrying "5" |> refused [ "column 5 is part of the orientation" ]
            carrying "qw" |> refused [ "qw is part of the quaternion" ]

            let table =
                clocked "x,y,z,force,e,f,g,h" (fun s -> cells (place s @ [ s * s ] @ turn s))

            written (task.WithCarried([ "5" ]).WithOrientation [ "9"; "6"; "7"; "8" ]) table
            |> succeeded
            |> has [ [ 6; 3; 4; 5 ] ] [ "force" ]

            written (task.WithCarried [ "1" ]) table |> refused [ "no column '1'"; "x (2)" ]
            says "file's column 4, z" (written (task.WithCarried [ "4" ]) table |> succeeded).Notes
        }

        test "a gripper is carried where its name or the layout tells" {
            asTask "robotiq.mcap" |> has [] [ "robotiq_85_left_knuckle_joint" ]
            asTask "aloha" |> has [] [ "left_gripper"; "right_gripper" ]

            for name in [ "grip"; "LeftFinger"; "jaw"; "claw_pos"; "knuckle_joint"; "robotiq_driver" ] do
                clocked $"x,y,z,{name}" (fun s -> cells (place s @ [ closing s ]))
                |> written task
                |> succeeded
                |> has [] [ name ]

            clocked "gripper_x,gripper_y,gripper_z" (place >> cells)
            |> written task
            |> succeeded
            |> has [] []
        }

        test "any other column that opens and closes gets a warning" {
            let row s =
                place s @ [ 0.02 * (1.0 + tanh (40.0 * (s - 0.5))) ]

            says "give --gripper 4" (ToolWording.NotesForTool(written task (rows row) |> succeeded))
            let named = written task (clocked "x,y,z,width" (row >> cells)) |> succeeded
            says "give --gripper width" (ToolWording.NotesForTool named)

            Expect.all
                (asTask "xyzw.h5").Notes
                (fun note -> not (note.Contains "like a gripper"))
                "A coordinate gets none"
        }

        test "an angle may have any period, and the refusal suggests it" {
            let servo (preparation: PrepareOptions) =
                prepared anyFormat preparation (evidence "servo_wrap")

            servo task |> refused [ "--angles wrist_roll.pos:200" ]

            let wrist = [
                for x in (servo (task.WithAngles [ "wrist_roll.pos:200" ]) |> succeeded).Demonstrations[0] -> x[4]
            ]

            Expect.all (List.pairwise wrist) (fun (a, b) -> abs (b - a) < 20.0) "It turns on without a leap"

            let encoder =
                clocked "a,ticks" (fun s -> cells [ 100.0 * s * s; (3900.0 + 400.0 * s) % 4096.0 ])

            written task encoder |> refused [ "--angles ticks:4096" ]

            let path =
                (written (task.WithAngles [ "ticks:4096" ]) encoder |> succeeded).Demonstrations[0]

            near [ 400.0 ] [ (Seq.last path)[1] - path.[0].[1] ]
            written (task.WithAngles [ "ticks:0" ]) encoder |> refused [ "period" ]
        }
    ]
