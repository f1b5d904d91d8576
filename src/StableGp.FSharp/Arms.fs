namespace StableGp.FSharp

open StableGp
open StableGp.IO

/// What is read of an arm's files.
[<RequireQualifiedAccess>]
module ArmOptions =
    /// The chain to the one end that the URDF has, with the URDF's limits.
    let defaults: ArmOptions = ArmOptions.Default

    /// Ends the chain at this link, which is the hand.
    let withTip (link: string) (options: ArmOptions) : ArmOptions = options.WithTip link

    /// Takes limits from this joint_limits.yaml in place of the URDF's.
    let withJointLimits (path: string) (options: ArmOptions) : ArmOptions = options.WithJointLimits path

/// Reads an arm from a URDF.
[<RequireQualifiedAccess>]
module ArmFile =
    /// The chain from the root to the one end that the file has.
    let load (path: string) : Result<Arm, Problem> = ArmFile.Load path |> Outcome.toResult

    /// The chain to a tip, perhaps with a file of limits.
    let loadWith (options: ArmOptions) (path: string) : Result<Arm, Problem> =
        ArmFile.Load(path, options) |> Outcome.toResult

    /// Reads the content of a URDF.
    let ofUrdf (options: ArmOptions) (xml: string) : Result<Arm, Problem> =
        ArmFile.FromUrdf(xml, options) |> Outcome.toResult

/// A serial chain of joints, in radians and metres.
[<RequireQualifiedAccess>]
module Arm =
    /// Forward kinematics: the hand's x, y, z, qw, qx, qy and qz.
    let pose (joints: State) (arm: Arm) : State = arm.Pose joints

    /// For each joint at unit speed, the hand's velocity and angular velocity.
    let jacobian (joints: State) (arm: Arm) : State list = List.ofSeq (arm.Jacobian joints)

    /// Inverse kinematics: joint values near the given ones that put the hand at a pose or a position.
    let reach (target: State) (near: State) (arm: Arm) : Result<State, Problem> =
        arm.Reach(target, near) |> Outcome.toResult

    /// Lowers the speed limits to one number, or one for each joint.
    let withSpeed (most: float seq) (arm: Arm) : Arm = arm.WithSpeed(Array.ofSeq most)

    /// Lowers the acceleration limits.
    let withAcceleration (most: float seq) (arm: Arm) : Arm = arm.WithAcceleration(Array.ofSeq most)

    /// Lowers the jerk limits.
    let withJerk (most: float seq) (arm: Arm) : Arm = arm.WithJerk(Array.ofSeq most)
