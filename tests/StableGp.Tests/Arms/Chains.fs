/// Arms for the tests: generated chains, the tutorial's Panda, and the real files.
module StableGp.Tests.Chains

open System
open System.IO
open StableGp
open StableGp.IO
open StableGp.Tests.Support

let repository = Path.GetFullPath(Path.Combine(__SOURCE_DIRECTORY__, "../../.."))
let pandaPath = Path.Combine(repository, "examples/arm/panda.urdf")
let panda = lazy (ArmFile.Load pandaPath |> succeeded)

let between (random: Random) (low: float) (high: float) =
    low + (high - low) * random.NextDouble()

let words (numbers: float seq) =
    String.Join(' ', numbers |> Seq.map (fun x -> FormattableString.Invariant $"{x}"))

let robot (body: string) = $"<robot name='test'>{body}</robot>"

let joint (name: string) (kind: string) (parent: string) (child: string) (body: string) =
    $"<joint name='{name}' type='{kind}'><parent link='{parent}'/><child link='{child}'/>{body}</joint>\n"

/// The URDF of a chain with joints of every kind in any order, whose last link is called tip.
let generated (random: Random) =
    let count = random.Next(1, 11)
    let link i = if i = count then "tip" else $"link{i}"

    let vector size =
        words [ for _ in 1..3 -> between random -size size ]

    let sometimes text = if random.Next 5 = 0 then "" else text

    let joints = [|
        for i in 1..count do
            let kinds = [| "revolute"; "continuous"; "prismatic"; "fixed" |]
            let kind = kinds[random.Next(if i = 1 then 3 else 4)]
            let origin = sometimes $"<origin xyz='{vector 0.4}' rpy='{vector 4.0}'/>"
            let axis = sometimes $"<axis xyz='{vector 2.0}'/>"
            joint $"joint{i}" kind (link (i - 1)) (link i) $"{origin}{axis}<limit lower='-2' upper='2'/>"
    |]

    random.Shuffle joints

    let inertial =
        "<inertial><mass value='1'/><inertia ixx='1' iyy='1' izz='1' ixy='0' ixz='0' iyz='0'/></inertial>"

    let links = [ for i in 0..count -> $"<link name='{link i}'>{inertial}</link>" ]

    robot (
        "<mujoco><compiler fusestatic='false'/></mujoco>"
        + String.Concat links
        + String.Concat joints
    )

let ofText (urdf: string) =
    ArmFile.FromUrdf(urdf, ArmOptions.Default)

/// Joint values anywhere in the ranges.
let anywhere (random: Random) (arm: Arm) =
    State.From [
        for joint in arm.Joints -> between random (max joint.Lower -4.0) (min joint.Upper 4.0)
    ]

/// An arm of the folder of real files, with a file of limits from beside it unless that is "".
let real (urdf: string) (tip: string) (limits: string) =
    let path = dataPath $"arms/{urdf}"
    let options = ArmOptions.Default.WithTip tip

    match limits with
    | "" -> ArmFile.Load(path, options)
    | name -> ArmFile.Load(path, options.WithJointLimits(Path.Combine(Path.GetDirectoryName path, name)))

let position (pose: State) = State.From(Seq.take 3 pose)

/// The rotation vector from one pose to another, in the world's frame.
let turn (first: State) (second: State) =
    let w, x, y, z = second[3], second[4], second[5], second[6]
    let a, b, c, d = first[3], -first[4], -first[5], -first[6]
    let scalar = w * a - x * b - y * c - z * d

    let vector =
        State.Of(w * b + x * a + y * d - z * c, w * c + y * a + z * b - x * d, w * d + z * a + x * c - y * b)

    if vector.Norm = 0.0 then
        vector
    else
        vector
        * (Math.CopySign(2.0 * atan2 vector.Norm (abs scalar), scalar) / vector.Norm)

/// The move and then the turn from one pose to another.
let displacement (first: State) (second: State) =
    State.From(Seq.append (position second - position first) (turn first second))
