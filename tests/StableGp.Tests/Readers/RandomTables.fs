/// Generates the tables that people log, and knows what each column of them is.
module StableGp.Tests.RandomTables

open System
open StableGp.Tests.DataFrame

type Purpose =
    | Motion
    | Task
    | System

/// What a column is.
type Kind =
    | Coordinate
    /// Numbers under a name that says nothing.
    | Quantity
    | Quaternion
    | Gripper
    /// A velocity or a force.
    | Measurement
    | Clock
    | Label
    /// A counter, a note, a second clock or an empty column.
    | Surplus

type Column = {
    Name: string
    Cells: Cells
    Kind: Kind
    /// Whether only its numbers show what it is, or in which unit.
    NeedsGuess: bool
    /// Whether its name says nothing at all.
    IsUnfamiliar: bool
}

type Table = {
    Columns: Column list
    Demonstrations: int
    /// Of each demonstration.
    Samples: int
    /// The seconds between samples, and the time that the clock shows first, if it has one.
    Timing: (float * float) option
    /// Whether names such as x, y, z or q1, q2 single out the coordinates.
    HasAxes: bool
    /// Words of the warnings that a motion must get.
    Warnings: string list
}

let private column (kind: Kind) (name: string) (cells: Cells) = {
    Name = name
    Cells = cells
    Kind = kind
    NeedsGuess = false
    IsUnfamiliar = (kind = Quantity)
}

let private guessed (column: Column) = { column with NeedsGuess = true }

let private unfamiliar (column: Column) = {
    guessed column with
        IsUnfamiliar = true
}

/// 13 March 2024, in seconds since 1970.
let private march = 1_710_324_000L

/// The choices for one table of so many demonstrations and samples.
type private Draw(random: Random) =
    let demos, samples = random.Next(1, 4), random.Next(26, 60)
    member _.Demos = demos
    member _.Samples = samples
    member _.Below(count: int) = random.Next count
    member _.Pick(items: 'T list) = items[random.Next items.Length]

    /// The columns, once in so many tables.
    member _.Sometimes (odds: int) (columns: 'T list) =
        if random.Next odds = 0 then columns else []

    /// A value for each row, given its demonstration and its sample.
    member _.Each(value: int -> int -> 'T) =
        Array.init (demos * samples) (fun row -> value (row / samples) (row % samples))

    /// A value for each row, given its demonstration and how much of the way is left: from 1 to 0, slowly at both ends.
    member this.Along(value: float -> float -> float) =
        this.Each(fun demo i -> value (float demo) ((1.0 + cos (Math.PI * float i / float (samples - 1))) / 2.0))

let private curve (axis: int) (demo: float) (left: float) =
    match axis with
    | 0 -> 0.2 + (0.3 + 0.05 * demo) * left
    | 1 -> 0.2 - (0.4 - 0.04 * demo) * left * left
    | 2 -> 0.3 + 0.1 * sin (3.0 * left)
    | _ -> -0.5 + 0.2 * cos (4.0 * left)

let private spatial = [ [ "x"; "y"; "z" ]; [ "X"; "Y"; "Z" ]; [ "pos_x"; "pos_y"; "pos_z" ] ]
let private increments = [ [ "dx"; "dy"; "dz" ]; [ "delta_x"; "delta_y"; "delta_z" ] ]

let private withAxes =
    spatial @ spatial @ increments @ [ [ "x"; "y" ]; [ "q1"; "q2"; "q3"; "q4" ] ]

let private withoutAxes = [
    [ "conc" ]
    [ "prey"; "predator" ]
    [ "M"; "m" ]
    [ "elbow"; "shoulder"; "wrist" ]
]

let private coordinates (draw: Draw) (names: string list) =
    let storage = draw.Below 5
    let lost = draw.Below(draw.Samples - 8) + 3

    let cells (axis: int) =
        let values = draw.Along(curve axis)

        match storage with
        | 0 -> Singles(Array.map float32 values)
        | 1 -> Integers [| for x in values -> int64 (1e5 * x) |]
        | 2 when axis = 1 -> Doubles(values |> Array.updateAt lost nan |> Array.updateAt (lost + 1) nan)
        | _ -> Doubles values

    [ for axis, name in List.indexed names -> column Coordinate name (cells axis) ]

/// What a hand's log has beside its position.
let private ofHand (draw: Draw) =
    let prefix = draw.Pick [ "q"; "quat_"; "orientation_" ]

    let part (letter: char) _ (left: float) =
        match letter with
        | 'w' -> cos (left / 2.0)
        | 'y' -> 0.6 * sin (left / 2.0)
        | 'z' -> 0.8 * sin (left / 2.0)
        | _ -> 0.0

    let opening = draw.Along(fun _ left -> Math.Clamp(4.0 * left - 1.5, 0.0, 1.0))

    let grip =
        draw.Pick [ Doubles(Array.map ((*) 0.08) opening); Truths(Array.map ((<) 0.5) opening) ]

    let measured (name: string) (axis: int) =
        column Measurement name (Doubles(draw.Along(fun demo left -> left * (1.0 - left) * curve axis demo left)))

    List.concat [
        draw.Sometimes 2 [
            for letter in draw.Pick [ "xyzw"; "wxyz" ] ->
                column Quaternion $"{prefix}{letter}" (Doubles(draw.Along(part letter)))
        ]
        draw.Sometimes 2 [ column Gripper (draw.Pick [ "gripper"; "finger_width" ]) grip ]
        draw.Sometimes 3 (List.mapi (fun axis name -> measured name axis) [ "vx"; "vy"; "vz" ])
        draw.Sometimes 4 [ measured "force" 3 ]
    ]

/// The columns of a clock, and its timing. It starts over with each demonstration, or else runs on.
let private clock (draw: Draw) (startsOver: bool) (name: string) =
    let ticks =
        draw.Each(fun demo i -> int64 (if startsOver then i else demo * draw.Samples + i))

    let real (origin: float) (step: float) =
        Doubles [| for i in ticks -> origin + step * float i |]

    let whole (origin: int64) (step: int64) = [| for i in ticks -> origin + step * i |]
    let dates = Dates(whole (1_000_000L * march) 40_000L)
    let stamps = whole (1_000_000_000L * march + 123L) 50_000_000L
    let one = column Clock name

    let origin, step =
        draw.Pick [ 0.0; 9.699; 1234.5 ], draw.Pick [ 0.02; 1.0 / 30.0; 0.25 ]

    let seconds = real origin step

    draw.Pick [
        [ one seconds ], step, origin
        [ column Clock (draw.Pick [ "t_robot"; "time (s)"; "sim_time" ]) seconds ], step, origin
        [ column Clock "" seconds |> guessed ], step, origin
        [ column Clock "klok" seconds |> unfamiliar ], step, origin
        [ one (real (float march) step) ], step, 0.0
        [ one (real 50_000.0 2e-4) |> guessed ], 2e-4, 50_000.0
        [ one (real 45_100.25 (0.5 / 86_400.0)) |> guessed ], 0.5, 0.0
        [ column Clock $"{name}_ms" (Integers(whole 500L 20L)) ], 0.02, 0.5
        [ one (Integers(whole (1000L * march) 20L)) |> guessed ], 0.02, 0.0
        [ one (Integers stamps) |> guessed ], 0.05, 0.0
        [ column Clock (draw.Pick [ name; ""; "recorded" ]) dates ], 0.04, 0.0
        [ one (Words(texts dates)) ], 0.04, 0.0
        [
            column Clock "sec" (Integers [| for x in stamps -> x / 1_000_000_000L |])
            column Clock "nanosec" (Integers [| for x in stamps -> x % 1_000_000_000L |])
        ],
        0.05,
        0.0
    ]

/// When each row was saved, which is not when it was measured.
let private savedAt (draw: Draw) =
    let stamps =
        draw.Each(fun demo i -> 1_000_000L * (march + 60L * int64 demo) + 7000L * int64 i)

    let saved = column Surplus "saved_at"

    draw.Pick [
        saved (Dates stamps)
        saved (Words(texts (Dates stamps)))
        saved (Doubles [| for x in stamps -> float x / 1e6 |]) |> guessed
        saved (Dates(Array.map (fun _ -> stamps[0]) stamps))
    ]

let private label (draw: Draw) =
    draw.Pick [
        Integers(draw.Each(fun demo _ -> int64 demo))
        Doubles(draw.Each(fun demo i -> if i = 0 then float (demo + 1) else nan))
        Words(draw.Each(fun demo _ -> [ "first"; "second"; "third" ][demo]))
        Dates(draw.Each(fun demo _ -> 1_000_000L * (march + 3600L * int64 demo)))
    ]
    |> column Label (draw.Pick [ "demo"; "Trial"; "episode_index"; "run_id" ])

let private surplus (draw: Draw) (hasIndex: bool) =
    let counts (first: int) =
        draw.Pick [
            Integers(draw.Each(fun demo i -> int64 (first + demo * draw.Samples + i)))
            Doubles(draw.Each(fun _ i -> float (first + i)))
        ]

    List.collect (draw.Sometimes 6) [
        [ column Surplus (draw.Pick [ "step"; "frame"; "rownames" ]) (counts 1) ]
        [
            if not hasIndex then
                column Surplus "" (counts 0)
        ]
        [
            column Surplus "note" (Words(draw.Each(fun _ i -> if i = 9 then "bump" else "")))
        ]
        [ column Surplus "spare" (Doubles(draw.Each(fun _ _ -> nan))) ]
        [ column Surplus "enabled" (Truths(draw.Each(fun _ i -> i > 3))) ]
    ]

let private quantities (draw: Draw) =
    List.collect (draw.Sometimes 7) [
        [ column Quantity "mass" (Doubles(draw.Each(fun _ _ -> 1.5))) ]
        [
            column Quantity "shelf" (Doubles(draw.Each(fun demo _ -> 0.25 + 0.01 * float demo)))
        ]
        [
            column Quantity "pressure" (Doubles(draw.Along(fun _ left -> 0.1 * cos (5.0 * left))))
        ]
    ]

let generate (random: Random) : Table =
    let draw = Draw random
    let isLabelled = draw.Below 3 > 0
    let hasClock = draw.Below 6 > 0 || not isLabelled
    let name = draw.Pick [ "t"; "time"; "Time"; "timestamp"; "elapsed" ]
    let time, step, origin = clock draw (not isLabelled || draw.Below 2 = 0) name
    let clocks = if hasClock then time else []

    // Beside no clock that has a name or a place of its own, T is the time.
    let mayHaveT = clocks |> List.exists (fun column -> not column.IsUnfamiliar)

    let names =
        draw.Pick(
            withAxes
            @ withoutAxes
            @ [
                if mayHaveT then
                    [ "T"; "V" ]
            ]
        )

    let isPlain =
        clocks
        |> List.exists (fun column -> column.Name.StartsWith name || column.Name = "t_robot")

    let others = quantities draw

    // Each of these goes before or after the state.
    let before, after =
        [
            clocks
            [
                if isLabelled then
                    label draw
            ]
            (if isPlain then draw.Sometimes 2 [ savedAt draw ] else [])
            surplus draw (clocks |> List.exists (fun column -> column.Name = ""))
        ]
        |> List.sortBy (fun _ -> draw.Below 100)
        |> List.splitAt (draw.Below 5)

    let hand = if List.contains names spatial then ofHand draw else []

    {
        Columns =
            List.concat (before @ [ coordinates draw names; hand; others ] @ after)
            |> List.sortBy (fun column -> column.Name <> "")
        Demonstrations = draw.Demos
        Samples = draw.Samples
        Timing = if hasClock then Some(step, origin) else None
        HasAxes = List.contains names withAxes
        Warnings = [
            if List.contains names increments then
                "look like increments"
            if draw.Demos > 1 && others |> List.exists (fun column -> column.Name = "shelf") then
                "constant in each demonstration"
        ]
    }
