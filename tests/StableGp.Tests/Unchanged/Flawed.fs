/// Seeded recordings with the flaws of real ones, in every size from harmless to gross.
module StableGp.Tests.Flawed

open System
open StableGp
open StableGp.Tests.Fingerprint

/// Samples with their times.
type Rows = (float * State)[]

let private withAxis axis (change: float -> float) (state: State) =
    Subjects.changing (fun i x -> if i = axis then change x else x) state

let private flaws (random: Random) (size: float) (rows: Rows) : Rows =
    let n, dimension = rows.Length, (snd rows[0]).Dimension

    let first =
        random.Pick [
            random.Next n
            random.Next n
            random.Next(min n 7)
            max 0 (n - 1 - random.Next 7)
        ]

    let last = min (n - 1) (first + int (random.Spread(1.0, 2.0 + float n / 2.0)) - 1)
    let leap = size * random.Spread(0.03, 3.0) * random.Direction dimension
    let axis = random.Next dimension
    let within i = i >= first && i <= last

    let change (edit: int -> State -> State) =
        rows |> Array.mapi (fun i (t, x) -> t, edit i x)

    let inside (edit: State -> State) =
        change (fun i x -> if within i then edit x else x)

    let evenly (states: State[]) =
        states |> Array.mapi (fun i x -> 0.02 * float i, x)

    let states = Array.map snd rows

    match random.Next 17 with
    | 0 -> inside (fun _ -> State.From(Array.create dimension (float (-(first % 2)))))
    | 1 -> inside (fun x -> x + leap)
    | 2 -> inside (fun x -> x + leap.Norm * random.Direction dimension)
    | 3 -> change (fun i x -> if i >= first then x + leap else x)
    | 4 ->
        let back = leap + leap.Norm * random.Spread(0.2, 3.0) * random.Direction dimension

        change (fun i x ->
            if i > last then x + leap - back
            elif i >= first then x + leap
            else x)
    | 5 -> Array.append rows[.. first - 1] rows[last + 1 ..]
    | 6 -> evenly (Array.append states[.. first - 1] states[last + 1 ..])
    | 7 -> inside (fun _ -> states[first])
    | 8 ->
        evenly (
            Array.concat [
                states[..first]
                Array.create (1 + 3 * (last - first)) states[first]
                states[first + 1 ..]
            ]
        )
    | 9 -> evenly (Array.append states (states[first..] |> Array.map (fun x -> x + 0.02 * leap)))
    | 10 -> evenly (Array.concat [ states[..last]; Array.rev states[first .. last - 1]; states[first + 1 ..] ])
    | 11 ->
        let factor =
            random.Pick [ 1000.0; 100.0; 10.0; 57.3; 25.4; 39.4; 1e6; 4.0 ]
            * random.Spread(0.6, 1.6)

        change (fun _ x -> (if first % 2 = 0 then factor else 1.0 / factor) * x)
    | 12 -> change (fun _ x -> State.From(Seq.permute (fun i -> (i + 1) % dimension) x))
    | 13 ->
        let round = 2 + random.Next 4
        change (fun i x -> x + float (i % round) * leap)
    | 14 -> change (fun _ -> withAxis axis (fun x -> x + 0.1 * leap.Norm * Seeded.Gaussian random))
    | 15 ->
        rows
        |> Array.mapi (fun i (t, x) -> (if i > first then t + 0.02 * float (last - first + 1) else t), x)
    | _ -> change (fun i _ -> states[i - i % (2 + first % 5)])

/// Further columns, as a function of the share of the motion that is left.
let private extras (random: Random) : string list * (float -> float list) =
    let axis, start, turn =
        random.Direction 3, random.Between(-3.0, 3.0), random.Spread(0.3, 20.0)

    let angle u = start + turn * u
    let wrapped (period: float) (x: float) = x - period * Math.Round(x / period)

    let flips, degrees, switch =
        random.Chance 0.6, random.Pick [ 1.0; 180.0 / Math.PI ], random.Between(0.1, 0.9)

    match random.Next 9 with
    | 0
    | 1 ->
        random.Pick [
            [ "qw"; "qx"; "qy"; "qz" ]
            [ "a"; "b"; "c"; "d" ]
            [ "rot_x"; "rot_y"; "rot_z"; "rot_w" ]
        ],
        fun u ->
            let half = angle u / 2.0
            let sign = if flips && cos half < 0.0 then -1.0 else 1.0

            [
                sign * cos half
                for x in axis do
                    sign * sin half * x
            ]
    | 2 ->
        [ "yaw" ],
        (fun u -> [
            degrees * wrapped Math.Tau (angle u)
            + (if flips then 0.0 else degrees * Math.PI)
        ])
    | 3 -> [ "yaw" ], (fun u -> [ degrees * angle u ])
    | 4 -> [ "rx"; "ry"; "rz" ], (fun u -> [ for x in axis -> x * wrapped Math.Tau (angle u) ])
    | 5 -> [ random.Pick [ "gripper"; "on" ] ], (fun u -> [ (if abs (u - switch) < 0.01 * turn then degrees else 0.0) ])
    | 6 -> [ "grip_width" ], (fun u -> [ sin (angle u) ])
    | _ -> [], (fun _ -> [])

/// A few wavy strokes, each flaw of which has this chance.
let recording (random: Random) (chance: float) =
    let dimension, size = random.Pick [ 1; 2; 2; 3; 3 ], random.Spread(0.3, 30.0)

    let names, extra =
        if random.Chance 0.6 then
            extras random
        else
            [], (fun _ -> [])

    let goal = random.Pick [ 0.0; size; 3.0 * size ] * random.Direction dimension

    let start, bow =
        size * random.Direction dimension, size * random.Spread(0.03, 1.0) * random.Direction dimension

    let loop, waves = bow.Norm * random.Direction dimension, random.Spread(1.0, 14.0)
    let noise = random.Pick [ 0.0; size * random.Spread(1e-5, 0.02) ]

    let samples, jitter =
        random.Spread(5.0, 220.0), random.Pick [ 0.0; 0.0; random.Between(0.0, 0.9) ]

    let squeeze, grid =
        random.Pick [ 1.0; 1.0; 1.0; random.Spread(1e-4, 0.1) ],
        random.Pick [ 0.0; 0.0; 0.0; size * random.Spread(0.002, 0.05) ]

    let ease =
        random.Pick [
            id
            (fun u -> u * u * (3.0 - 2.0 * u))
            (fun u -> u ** 4.0)
            (fun u -> Math.Pow(1e-7, 1.0 - u))
        ]

    let moves, isTimed =
        random.Pick [ 1.0; 1.0; 1.0; 1.0; 1.0; 1e-3 ], random.Chance 0.7

    let demonstration _ =
        let n = 2 + int (samples * random.Spread(0.7, 1.4))

        let aside =
            random.Pick [ 0.0; size * random.Spread(0.01, 0.5) ]
            * random.Direction dimension

        let miss =
            random.Pick [ 0.0; 0.0; size * random.Spread(1e-3, 0.8) ]
            * random.Direction dimension

        let row i =
            let time = float i + jitter * random.NextDouble()
            let u = ease (max 0.0 (1.0 - time / float (n - 1)))

            let way =
                u * start
                + sin (waves * u) * bow
                + (1.0 - cos (waves * u)) * loop
                + max 0.0 (u - 0.4) * aside

            let position =
                withAxis 0 ((*) squeeze) (moves * (way + miss) + noise * random.Direction dimension)
                + goal

            let rounded =
                position
                |> Seq.map (fun x -> if grid > 0.0 then grid * Math.Round(x / grid) else x)

            0.02 * time, State.From(Seq.append rounded (extra u))

        let flawed (rows: Rows) =
            if rows.Length > 3 && random.Chance chance then
                flaws random size rows
            else
                rows

        let rows =
            Array.init n row
            |> flawed
            |> flawed
            |> fun rows -> if rows.Length = 0 then [| row 0 |] else rows

        let plain = Demonstration.From(Seq.map snd rows)
        if isTimed then plain.WithTimes(Seq.map fst rows) else plain

    Recording
        .From(List.init (random.Pick [ 1; 1; 2; 3 ]) demonstration)
        .WithColumns(List.take dimension [ "x"; "y"; "z" ] @ names)
