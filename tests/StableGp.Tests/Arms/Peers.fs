/// Independent answers about a path of an arm: whether it can be followed at all, and how fast.
module StableGp.Tests.Peers

open System
open MathNet.Numerics.LinearAlgebra
open StableGp
open StableGp.Tests.Chains

/// Newton's method with the pseudo-inverse, on the first so many coordinates of the error.
let private solve (arm: Arm) (rows: int) (pose: State) (guess: State) =
    let clamp (values: float seq) =
        State.From(Seq.map2 (fun (joint: Joint) value -> Math.Clamp(value, joint.Lower, joint.Upper)) arm.Joints values)

    let error (values: State) =
        Vector.Build.DenseOfEnumerable(Seq.take rows (displacement (arm.Pose values) pose))

    let improve (values: State) _ =
        let jacobian =
            Matrix.Build.DenseOfColumns(arm.Jacobian values |> Seq.map (Seq.take rows))

        let gram =
            jacobian.TransposeAndMultiply jacobian + 1e-8 * Matrix.Build.DenseIdentity rows

        clamp (
            values
            + State.From(jacobian.TransposeThisAndMultiply(gram.Cholesky().Solve(error values)))
        )

    Seq.scan improve (clamp guess) [ 1..12 ]
    |> Seq.tryFind (fun values -> (error values).L2Norm() < 1e-5)

/// Whether a crowd of arms, which wander at random through all that leaves the hand alone, gets along a path of poses.
/// No joint may jump by more than half a radian between two poses, which are about a centimetre apart.
let canFollow (arm: Arm) (start: State) (path: State[]) =
    let random, crowd = Random 1, 40
    let rows = if arm.Joints.Count < 6 then 3 else 6

    let spaced =
        ([ path[0] ], path)
        ||> Array.fold (fun kept pose ->
            if (displacement kept.Head pose).Norm > 0.012 then
                pose :: kept
            else
                kept)
        |> fun kept -> List.rev (Array.last path :: kept)

    let advance (arms: State[]) (pose: State) =
        let isRedundant = arm.Joints.Count > rows

        let moved = [|
            for i in
                1 .. (if isRedundant && arms.Length > 0 then
                          crowd
                      else
                          arms.Length) do
                let from = arms[i % arms.Length]

                let wander =
                    State.From [ for _ in from -> if isRedundant then between random -0.15 0.15 else 0.0 ]

                match solve arm rows pose (from + wander) with
                | Some next when Seq.forall (fun (x: float) -> abs x < 0.5) (next - from) -> next
                | _ -> ()
        |]

        random.Shuffle moved
        moved

    List.fold advance [| start |] spaced |> Array.isEmpty |> not

/// The least time along a path of joints under their limits on speed and acceleration, with no limit on jerk. As in
/// TOPP-RA, a backward pass finds the greatest squared path speed x from which the end can be reached, and a forward
/// pass takes the greatest acceleration u that stays below it. Each joint has |q′ u + q″ x| ≤ A and q′² x ≤ V².
let leastTime (arm: Arm) (joints: State[]) =
    let lengths =
        joints
        |> Array.pairwise
        |> Array.scan (fun sum (a, b) -> sum + a.DistanceTo b) 0.0

    let count = 1500
    let step = Array.last lengths / float count

    let points = [|
        for i in 0..count do
            let found = Array.BinarySearch(lengths, float i * step)

            let after =
                Math.Clamp((if found < 0 then ~~~found else found), 1, joints.Length - 1)

            let share =
                (float i * step - lengths[after - 1])
                / max 1e-300 (lengths[after] - lengths[after - 1])

            joints[after - 1] + min 1.0 share * (joints[after] - joints[after - 1])
    |]

    /// The least and the greatest u at a point.
    let range i (x: float) =
        let before, after = points[max 0 (i - 1)], points[min count (i + 1)]
        let first = (after - before) / (step * float (min count (i + 1) - max 0 (i - 1)))

        let second =
            if i = 0 || i = count then
                0.0 * first
            else
                (after - 2.0 * points[i] + before) / (step * step)

        ((-infinity, infinity), Seq.indexed arm.Joints)
        ||> Seq.fold (fun (low, high) (j, joint) ->
            let slope = Math.CopySign(max 1e-12 (abs first[j]), first[j])
            let middle, room = -second[j] * x / slope, min 1e9 joint.MaxAcceleration / abs slope

            if slope * slope * x > joint.MaxSpeed ** 2.0 then
                infinity, -infinity
            else
                max low (middle - room), min high (middle + room))

    let ceiling i (next: float) =
        let canSlowDown x =
            let low, high = range i x
            low <= high && x + 2.0 * step * low <= next

        ((0.0, 1e3), [ 1..40 ])
        ||> List.fold (fun (low, high) _ ->
            let middle = (low + high) / 2.0
            if canSlowDown middle then middle, high else low, middle)
        |> fst

    let ceilings = Array.scanBack ceiling [| 0 .. count - 1 |] 0.0

    (0.0, [| 0 .. count - 1 |])
    ||> Array.scan (fun x i -> Math.Clamp(x + 2.0 * step * snd (range i x), 0.0, ceilings[i + 1]))
    |> Array.pairwise
    |> Array.sumBy (fun (a, b) -> 2.0 * step / (sqrt a + sqrt b))
