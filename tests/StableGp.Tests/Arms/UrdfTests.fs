module StableGp.Tests.UrdfTests

open System
open System.IO
open System.Text
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.Chains

let private utf8 (text: string) = Encoding.UTF8.GetBytes text
let private range = "<limit lower='-1' upper='2' velocity='3'/>"

let private first body =
    joint "a" "revolute" "base" "upper" body

let private second = joint "b" "continuous" "upper" "lower" range

let private forked =
    first range
    + second
    + joint "left" "prismatic" "lower" "finger" range
    + joint "mount" "fixed" "lower" "camera" ""

let private withTip tip body =
    ArmFile.FromUrdf(robot body, ArmOptions.Default.WithTip tip)

let private limitsOf (joint: Joint) = [
    joint.Lower
    joint.Upper
    joint.MaxSpeed
    joint.MaxAcceleration
    joint.MaxJerk
]

let private limitsIn body =
    limitsOf (ofText (robot body) |> succeeded).Joints[0]

let private described =
    lazy
        (ArmFile.Describe(utf8 (robot (forked.Replace("'b'", "'arm_b'"))), "input")
         |> succeeded)

let private withLimitBytes (yaml: byte[]) =
    ArmFile.WithLimits(described.Value, yaml, "input").Then(fun urdf -> urdf.ArmTo "lower")

let private withLimits (yaml: string) = withLimitBytes (utf8 yaml)

let private layouts = [
    "joint_limits:\n  a: {has_velocity_limits: true, max_velocity: 0.5, max_acceleration: 4}\n  left: {}"
    "/**:\n  ros__parameters:\n    joint_limits:\n      a:\n        max_velocity: 0.5\n        max_acceleration: 4"
    "a:\n  limit:\n    velocity: 0.5\n    acceleration: 4\nb:\n  limit: {effort: 3}"
    "slow: &slow {max_velocity: 0.5, max_acceleration: 1}\njoint_limits:\n  a: {<<: *slow, max_acceleration: 4}"
]

/// Whatever is read must be a usable arm; whatever is not must say why on one line.
let private isSound (outcome: Outcome<Arm>) =
    if outcome.IsSuccess then
        let pose = outcome.Value.Pose(State.From [ for _ in outcome.Value.Joints -> 0.5 ])
        Expect.all pose Double.IsFinite "The pose is finite"
        Expect.floatClose Accuracy.high (State.From(Seq.skip 3 pose)).Norm 1.0 "A unit quaternion"

        for joint in outcome.Value.Joints do
            Expect.isLessThan joint.Lower joint.Upper "A range"
            Expect.all (List.skip 2 (limitsOf joint)) (fun limit -> limit > 0.0) "It can move"
    else
        refused [ "input" ] outcome

let private urdfTests =
    testList "URDF" [
        test "only the root's own joints count, and faults away from the chain do not" {
            let others =
                "<!-- <joint name='c'/> --><transmission><joint name='a'/></transmission><xacro:if value='1'/>"
                + joint "c" "floating" "lower" "loose" "<origin xyz='${x} 0 0'/>"
                + joint "d" "fixed" "base" "stand" "<axis xyz='0 0 0'/>"

            let arm = withTip "lower" (second + others + first range) |> succeeded
            Expect.sequenceEqual (arm.Joints |> Seq.map _.Name) [ "a"; "b" ] "From the root"
            Expect.equal (arm.Root, arm.Tip) ("base", "lower") "The ends"
        }

        test "limits are read as real files mean them" {
            let none = infinity
            Expect.equal (limitsIn second) [ -none; none; 3.0; none; none ] "A continuous joint has no range"
            Expect.equal (limitsIn (first "<limit upper='2' velocity='0'/>")) [ 0.0; 2.0; none; none; none ] "Zeros"

            let soft = "<safety_controller soft_lower_limit='-0.5' soft_upper_limit='7'/>"
            Expect.equal (limitsIn (first (range + soft))) [ -0.5; 2.0; 3.0; none; none ] "Soft limits only narrow"

            for name in [ "acceleration"; "drake:acceleration" ] do
                let limit = $"<limit upper='2' {name}='4' jerk='5'/>"
                Expect.equal (limitsIn (first limit)) [ 0.0; 2.0; none; 4.0; 5.0 ] name
        }

        test "an origin may have a quaternion" {
            let arm =
                ofText (robot (first ("<origin quat_xyzw='0 0 3 4'/>" + range))) |> succeeded

            Expect.isLessThan (arm.Pose(State.Of 0.0).DistanceTo(State.Of(0, 0, 0, 0.8, 0, 0, 0.6))) 1e-15 "Pose"
        }

        test "a tip is needed where the tree forks" {
            ofText (robot forked) |> refused [ "several ends"; "--tip"; "finger"; "camera" ]

            ofText (robot (forked.Replace("'fixed'>", "'revolute'><mimic/>")))
            |> refused [ "several ends" ]

            withTip "hand" forked |> refused [ "no link 'hand'"; "camera" ]
            withTip "base" forked |> refused [ "0 joints"; "--tip" ]
            Expect.equal (withTip "finger" forked |> succeeded).Joints.Count 3 "To the finger"
        }

        test "each fault of a chain is named, with what to do" {
            for body, cause in
                [
                    first ("<origin xyz='0 0 ${height}'/>" + range), [ "joint a"; "${height}"; "xacro FILE" ]
                    first ("<xacro:insert_block name='o'/>" + range), [ "xacro:insert_block"; "xacro FILE" ]
                    "<xacro:ur_robot/>", [ "xacro:ur_robot"; "xacro FILE" ]
                    "<link name='world'/><xacro:mount/>" + first range, [ "world"; "xacro FILE" ]
                    joint "a" "planar" "base" "upper" "", [ "line 1"; "'planar'"; "make it fixed" ]
                    first (range + "<mimic joint='z'/>"), [ "mimics z"; "--tip" ]
                    first ("<axis xyz='0 0 0'/>" + range), [ "axis is zero" ]
                    first ("<origin xyz='0 nan 0'/>" + range), [ "'0 nan 0'"; "3 numbers" ]
                    first "", [ "range"; "--joint-limits" ]
                    first "<limit upper='1' velocity='-2'/>", [ "velocity limit is -2" ]
                    first range + joint "b" "fixed" "upper" "base" "", [ "loop" ]
                    first range + joint "b" "fixed" "other" "upper" "", [ "upper"; "tree" ]
                    first range + joint "a" "fixed" "upper" "lower" "", [ "name of its own" ]
                    "<joint>", [ "XML" ]
                ] do
                ofText (robot body) |> refused cause

            ofText "<sdf/>" |> refused [ "<sdf>"; "<robot>" ]
        }

        test "no entity is resolved" {
            inFolder (fun folder ->
                let other = Path.Combine(folder, "other.xml")
                File.WriteAllText(other, first range)

                for entity in [ $"SYSTEM '{Uri other}'"; $"\"{first range}\"" ] do
                    ofText ($"<!DOCTYPE robot [<!ENTITY joints {entity}>]>" + robot "&joints;")
                    |> refused [ "entity 'joints'" ])
        }

        test "fuzzing" {
            let seeds = [ File.ReadAllText pandaPath; robot forked; generated (Random 3) ]

            Fuzzer.run 8_000_000L (List.map utf8 seeds) (fun bytes ->
                let urdf = ArmFile.Describe(bytes, "input")
                isSound (urdf.Then(fun tree -> tree.ArmTo null))
                isSound (urdf.Then(fun tree -> tree.ArmTo(tree.Trunk()))))
        }
    ]

let private limitTests =
    testList "joint_limits.yaml" [
        test "every layout overrides the URDF" {
            for yaml in layouts do
                Expect.equal (limitsOf (withLimits yaml |> succeeded).Joints[0]) [ -1.0; 2.0; 0.5; 4.0; infinity ] yaml
        }

        test "a false flag leaves the URDF's limit, and degrees are converted" {
            let yaml =
                "joint_limits:\n  a: {has_velocity_limits: false, max_velocity: 0, max_position: !degrees 180}"

            Expect.equal (List.take 3 (limitsOf (withLimits yaml |> succeeded).Joints[0])) [ -1.0; Math.PI; 3.0 ] yaml
        }

        test "each fault is named, with what to do" {
            for joints, cause in
                [
                    "c: {max_velocity: 1}", [ "line 2"; "no joint 'c'"; "a, arm_b" ]
                    "b: {max_velocity: 1}", [ "no joint 'b'"; "prefix arm_" ]
                    "a: {has_jerk_limits: true}", [ "needs max_jerk" ]
                    "a: {has_jerk_limits: true, max_jerk: 0}", [ "above 0" ]
                    "a: {has_jerk_limits: maybe}", [ "true or false" ]
                    "a: {max_velocity: fast}", [ "'fast'" ]
                    "a: {max_velocity: !rpm 3}", [ "!rpm" ]
                    "a: {min_position: 3}", [ "from 3 to 2" ]
                    "a: {}\n  a: {}", [ "twice" ]
                    "a: 3", [ "max_velocity" ]
                    "a: {", [ "YAML" ]
                    "a: " + String('[', 500) + String(']', 500), [ "nested" ]
                ] do
                withLimits $"joint_limits:\n  {joints}" |> refused cause

            withLimits "speed: 3" |> refused [ "joint_limits:" ]
        }

        test "fuzzing" { Fuzzer.run 8_000_000L (List.map utf8 layouts) (withLimitBytes >> isSound) }
    ]

let private realTests =
    testList "real files" [
        test "each is read with its limits" {
            let none = infinity

            for urdf, tip, yaml, count, expected in
                [
                    "panda/panda.urdf", "panda_hand", "", 7, [ -2.8973; 2.8973; 2.3925; none; none ]
                    "panda/panda.urdf", "panda_hand", "joint_limits.yaml", 7, [ -2.8973; 2.8973; 2.175; 3.75; 300.0 ]
                    "panda/panda.urdf",
                    "panda_hand",
                    "hard_joint_limits.yaml",
                    7,
                    [ -2.8973; 2.8973; 2.175; 15.0; 300.0 ]
                    "fr3/fr3.urdf", "fp3_link8", "joint_limits.yaml", 7, [ -2.7437; 2.7437; 2.62; none; none ]
                    "ur5e/ur5e.urdf", "tool0", "joint_limits.yaml", 6, [ -Math.Tau; Math.Tau; Math.PI; none; none ]
                    "gen3/gen3_2f85.urdf", "gen3_end_effector_link", "", 7, [ -none; none; 1.3963; none; none ]
                    "so101/so101_new_calib.urdf", "gripper_frame_link", "", 5, [ -1.91986; 1.91986; 10.0; none; none ]
                ] do
                let arm = real urdf tip yaml |> succeeded
                Expect.equal (arm.Joints.Count, limitsOf arm.Joints[0]) (count, expected) $"{urdf} {yaml}"
        }

        test "the Gen3's limits are under other names" {
            real "gen3/gen3_2f85.urdf" "gen3_end_effector_link" "joint_limits.yaml"
            |> refused [ "no joint 'joint_1'"; "prefix gen3_" ]
        }

        test "the tutorial's Panda has the geometry of MoveIt's" {
            let theirs = real "panda/panda.urdf" "panda_hand" "" |> succeeded

            for seed in 1..20 do
                let values = anywhere (Random seed) theirs
                let offset = displacement (theirs.Pose values) (panda.Value.Pose values)
                Expect.floatClose Accuracy.medium offset.Norm 0.1034 "Only the fingers are longer"
        }
    ]

let private inspectTests =
    testList "inspect" [
        test "it lists the chain, each limit with its source, and the tips" {
            inFolder (fun folder ->
                File.WriteAllText(Path.Combine(folder, "arm.urdf"), robot forked)
                File.WriteAllText(Path.Combine(folder, "slow.yaml"), layouts.Head)

                let ran =
                    Shell.run folder "inspect arm.urdf --joint-limits slow.yaml --max-joint-jerk 90 --joint-unit deg"
                    |> Shell.expectDone

                let out = RegularExpressions.Regex.Replace(ran.Out, " +", " ")

                for line in
                    [
                        "2 joints from base to lower"
                        "a revolute deg -57.2958 [1] 114.592 [1] 28.6479 [2] 229.183 [2] 90 [3]"
                        "[1] URDF\n[2] slow.yaml\n[3] option"
                        "camera 2\nfinger 3"
                    ] do
                    Expect.stringContains out line "It is listed"

                Expect.stringContains ran.Error "--tip" "It asks for a tip")
        }
    ]

[<Tests>]
let tests = testList "arm files" [ urdfTests; limitTests; realTests; inspectTests ]
