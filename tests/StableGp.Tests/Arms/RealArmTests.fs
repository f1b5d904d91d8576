/// Grasps at random places, on the arms of the folder of real files.
module StableGp.Tests.RealArmTests

open System
open Expecto
open StableGp
open StableGp.Tests.Chains
open StableGp.Tests.Driving

let private places =
    match Int32.TryParse(Environment.GetEnvironmentVariable "STABLEGP_PLACES") with
    | true, count -> count
    | _ -> 2

let private showsFigures =
    Environment.GetEnvironmentVariable "STABLEGP_FIGURES" = "1"

type private Measured = {
    Share: float
    Distance: float
    Degrees: float
    Seconds: float
    FastSeconds: float
    LeastSeconds: float
}

/// A run with the grasp moved, or None if it is refused and an independent search finds no way either.
let private attempt (isTimed: bool) (run: RunSpecification) (start: State) =
    let path, started = handPath run start, run.Start start

    if started.IsSuccess then
        let setpoints = obeyed started.Value
        expectSound run setpoints

        let joints, (distance, angle) =
            setpoints |> Array.map _.Joints, offPath run.Arm path setpoints

        let fast () =
            let faster = run.WithSpeedScale 4.0
            let ticks = obeyed (faster.Start start |> succeeded)
            expectSound faster ticks
            (Array.last ticks).Time

        Some {
            FastSeconds = if isTimed then fast () else nan
            Share = jointShare 1000.0 run.Arm joints
            Distance = distance
            Degrees =
                if run.Arm.Joints.Count < 6 then
                    0.0
                else
                    Double.RadiansToDegrees angle
            Seconds = (Array.last setpoints).Time
            LeastSeconds = if isTimed then Peers.leastTime run.Arm joints else nan
        }
    else
        refused [ "cannot go on to"; "at progress" ] started
        let hasWay = Peers.canFollow run.Arm start (path |> Array.map _.Position)

        Expect.isFalse hasWay $"There is a way, but: {started.Problem}"
        None

/// The grasp lies anywhere in a box of the table, some of which is out of reach, turned by up to 90° either way.
let private graspsAnywhere (name: string) (size: float) (run: RunSpecification) =
    let start = firstStart run

    let runs = [
        for seed in 1..places do
            let random = Random(7919 * seed)

            let place =
                State.Of(between random 0.25 0.85, between random -0.5 0.3, between random 0.025 0.1)

            attempt (showsFigures && seed <= 30) (withGrasp (size * place) (between random -90.0 90.0) run) start
    ]

    let ran = List.choose id runs

    let greatest (measure: Measured -> float) =
        ran |> List.map measure |> List.fold max 0.0

    Expect.isLessThan (greatest _.Distance) 5e-4 "The hand stays on its path"
    Expect.isLessThan (greatest _.Degrees) 0.1 "So does its orientation"

    // Every random place may be out of reach, but this one is not.
    let nearby = withGrasp (size * State.Of(0.5, -0.15, 0.05)) 10.0 run
    Expect.isSome (attempt false nearby start) "A grasp near the demonstrated one"

    let timed = ran |> List.filter (fun one -> Double.IsFinite one.LeastSeconds)

    if not timed.IsEmpty then
        let median (measure: Measured -> float) =
            (timed |> List.map measure |> List.sort)[timed.Length / 2]

        printfn $"{name}: {ran.Length} of {places} run, with at most {greatest _.Share:F3} of a limit"
        printfn $"  off the path by {1000.0 * greatest _.Distance:F3} mm and {greatest _.Degrees:F3}°"
        printfn $"  median {median _.Seconds:F1} s; {median _.FastSeconds:F1} s at a speed scale of 4"
        printfn $"  time-optimal {median _.LeastSeconds:F1} s"

let private arms = [
    "Panda", fun () -> real "panda/panda.urdf" "panda_hand" "joint_limits.yaml" |> succeeded
    "FR3",
    fun () -> (real "fr3/fr3.urdf" "fp3_link8" "joint_limits.yaml" |> succeeded).WithAcceleration(10.0).WithJerk 5000.0
    "UR5e",
    fun () -> (real "ur5e/ur5e.urdf" "tool0" "joint_limits.yaml" |> succeeded).WithAcceleration(5.0).WithJerk 200.0
    "Gen3",
    fun () -> (real "gen3/gen3_2f85.urdf" "gen3_end_effector_link" "" |> succeeded).WithAcceleration(8.6).WithJerk 200.0
]

[<Tests>]
let tests =
    testList "real arms" [
        test "the independent search finds a way where there is one" {
            let run =
                withGrasp (State.Of(0.6, -0.1, 0.03)) 30.0 (specify pick.Value panda.Value)

            Expect.isTrue (Peers.canFollow panda.Value home (handPath run home |> Array.map _.Position)) "A way"
        }

        test "the time-optimal reference speeds up, cruises and brakes on a straight line" {
            // Joint 2 allows 2.175 rad/s and 7.5 rad/s², so 2 rad take 2 / 2.175 + 2.175 / 7.5 s.
            let line = [| for i in 0..100 -> home + State.Of(0, 0.02 * float i, 0, 0, 0, 0, 0) |]
            Expect.isLessThan (abs (Peers.leastTime panda.Value line - 1.2095)) 1e-3 "Seconds"
        }

        test "a chosen start keeps away from the Gen3's singularity, an upright upper arm with the elbow sideways" {
            let start = firstStart (specify pick.Value (Map.find "Gen3" (Map arms) ()))
            Expect.isGreaterThan (Double.Hypot(sin start[1], cos start[2])) 0.7 $"Joints 2 and 3 of {start}"
        }

        for name, load in arms do
            test $"the {name} grasps anywhere within its limits, or cannot" {
                graspsAnywhere name 1.0 (specify pick.Value (load ()))
            }

        test "the SO-101 grasps anywhere, from a recording in joints" {
            let arm = real "so101/so101_new_calib.urdf" "gripper_frame_link" "" |> succeeded
            let limited = arm.WithAcceleration(10.0).WithJerk 300.0

            let postures = [
                [ 0.0; -0.6; 0.5; 1.2; 0.0 ]
                [ 0.5; 0.0; 0.0; 1.4; 0.3 ]
                [ 0.5; 0.25; 0.15; 1.1; 0.3 ]
                [ 0.0; -0.2; -0.1; 1.4; 0.0 ]
                [ -0.5; 0.25; 0.15; 1.1; -0.3 ]
                [ -0.5; -0.3; 0.1; 1.3; -0.3 ]
            ]

            let names = [ for joint in arm.Joints -> $"{joint.Name}.pos" ]
            graspsAnywhere "SO-101" 0.5 (specify (jointModel names (List.map State.From postures)) limited)
        }
    ]
