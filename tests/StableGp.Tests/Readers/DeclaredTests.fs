/// What a file or a name declares outranks the numbers, each in two formats.
module StableGp.Tests.DeclaredTests

open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.NpyWriter
open StableGp.Tests.Twins
open StableGp.Tests.Written
open StableGp.Tests.WrittenEvidence

[<Tests>]
let tests =
    testList "What files and names declare" [
        test "a joint named twist is a position" {
            Expect.equal (succeeded (load "js_twist.bag")).Columns.Count 6 "Six joints"

            clocked "base,forearm_twist,wrist_twist,twist_linear_x" (fun s -> cells (place s @ [ s * s ]))
            |> read
            |> named [ "base"; "forearm_twist"; "wrist_twist" ]
            |> ignore
        }

        test "a quaternion has the order that its name states, and t_robot is the time" {
            asTask "xyzw.h5" |> has [ [ 6; 3; 4; 5 ] ] []
            Expect.floatClose Accuracy.medium (interval (load "xyzw.h5")) 0.06 "The times"

            let header = "t_robot,x,y,z,q_xyzw[0],q_xyzw[1],q_xyzw[2],q_xyzw[3]"

            let file =
                textOf
                    header
                    (eased
                     |> List.mapi (fun i s -> cells ([ 7.0 + float i / 8.0 ] @ place s @ turn s)))

            written task file |> succeeded |> has [ [ 6; 3; 4; 5 ] ] []
            Expect.equal (interval (read file)) 0.125 "The times"
        }

        test "t_motor is no time if it rises and falls" {
            textOf "x,y,t_motor" (List.map (place >> cells) eased)
            |> read
            |> named [ "x"; "y"; "t_motor" ]
            |> ignore
        }

        test "robomimic's second arm has its scalar part last too" {
            let names = [ "robot1_eef_pos"; "robot1_eef_quat" ]
            let archive = npz (List.zip names [ rows place; rows turn ])

            for outcome in
                [
                    prepared (anyFormat.WithColumns names) task (evidence "two_arms.hdf5")
                    withFiles [ archive ] (prepared anyFormat task)
                ] do
                succeeded outcome |> has [ [ 6; 3; 4; 5 ] ] []
        }

        test "a frame's name means the child, not the parent" {
            let tool = anyFormat.WithRows "tool0"
            near [ 0.5; -0.2; 0.3 ] (first (Recordings.Read(evidence "tf_tool_finger.bag", tool)))

            let both s = [
                [ "tool0"; "finger" ] @ cells [ 0.0; s; 0.0 ]
                [ "base"; "tool0" ] @ cells (place s)
            ]

            near (place 0.0) (first (readWith tool (textOf "frame_id,child_frame_id,x,y,z" (List.collect both eased))))
        }

        test "the joints of a trajectory are matched by their names" {
            let table (names: string list) (order: float list -> float list) =
                clocked
                    "joint_names0,joint_names1,joint_names2,points0.positions0,points0.positions1,points0.positions2"
                    (fun s -> names @ cells (order (place s)))

            let exported =
                withFiles [ table [ "a"; "b"; "c" ] id; table [ "c"; "b"; "a" ] List.rev ] Recordings.Read

            for outcome in [ load "joint_trajectories"; exported ] do
                let ends = statesOf (succeeded outcome) |> List.map List.last
                near ends[0] ends[1]
        }

        test "positions in two frames are refused, between files and within one" {
            load "two_frames" |> refused [ "'base'"; "'camera'" ]

            let table (frame: float -> string) =
                clocked "header.frame_id,x,y,z" (fun s -> frame s :: cells (place s))

            read (table (fun s -> if s < 0.5 then "map" else "odom"))
            |> refused [ "'map'"; "'odom'" ]

            withFiles [ table (fun _ -> "map"); table (fun _ -> "odom") ] Recordings.Read
            |> refused [ "'map'"; "'odom'" ]

            let same =
                withFiles [ table (fun _ -> "map"); table (fun _ -> "/map") ] Recordings.Read

            Expect.equal (succeeded same).Demonstrations.Count 2 "A leading slash makes no other frame"
        }

        test "a name that repeats costs no other column its own" {
            let fingers = [ "gripper_1"; "gripper_2" ]
            asTask "repeated_names" |> has [ [ 6; 3; 4; 5 ] ] fingers

            clocked "x,y,z,gripper,gripper" (fun s -> cells (place s @ [ closing s; -closing s ]))
            |> written task
            |> succeeded
            |> has [] fingers
        }

        test "LeRobot's wx, wy and wz are a rotation vector" {
            asTask "rotation_vector" |> has [ [ 6; 3; 4; 5 ] ] [ "ee.gripper_pos" ]

            let table =
                clocked "ee.x,ee.y,ee.z,ee.wx,ee.wy,ee.wz" (fun s -> cells (place s @ [ 0.0; 0.0; s ]))

            near (place 1.0 @ turn 1.0) (written task table |> succeeded).Goal
        }

        test "torques among the positions are no state" {
            load "torques"
            |> named [ "joint_1.pos"; "joint_2.pos"; "joint_3.pos" ]
            |> ignore

            workbook "a.pos,b.pos,b.torque" (List.map (place >> cells) eased)
            |> readWith anyFormat
            |> named [ "a.pos"; "b.pos" ]
            |> ignore
        }

        test "a date that stands does not displace the clock" {
            let stamped =
                textOf
                    "date,t,x,y,z"
                    (eased
                     |> List.mapi (fun i s -> "2024-03-13 10:00:00" :: cells (float i / 50.0 :: place s)))

            for outcome in [ load "constant_date.parquet"; read stamped ] do
                Expect.floatClose Accuracy.medium (interval outcome) 0.02 "The step of t"
        }
    ]
