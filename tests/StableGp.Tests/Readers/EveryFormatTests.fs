/// The same table reads the same in every format, and as its generator knows it to be.
module StableGp.Tests.EveryFormatTests

open System
open Expecto
open StableGp
open StableGp.IO
open StableGp.Tests.DataFrame
open StableGp.Tests.RandomTables
open StableGp.Tests.Seeing
open StableGp.Tests.Written

let private frameOf (columns: Column list) = [ for column in columns -> column.Name, column.Cells ]

/// A system's preparation learns its field, which takes long, and has nothing to go by but the recording.
let private optionsFor (purpose: Purpose) (isStrict: bool) =
    let preparation =
        if purpose = Task then
            PrepareOptions.Task
        else
            PrepareOptions.Default

    let reading =
        if purpose = System then
            ReadOptions.System.WithLogs()
        else
            anyFormat

    reading.For preparation, (if isStrict then preparation.WithStrict() else preparation)

let private rightRole (purpose: Purpose) (column: Column) =
    match column.Kind, purpose, column.Cells with
    | Clock, _, _ -> ChannelRole.Time
    | Label, _, _ -> ChannelRole.Demonstration
    | Quaternion, Task, _ -> ChannelRole.Orientation
    | Gripper, Task, _ -> ChannelRole.Carried
    | Gripper, _, Truths _ -> ChannelRole.Unused
    | (Coordinate | Quantity | Gripper), _, _
    | (Quaternion | Measurement), System, _ -> ChannelRole.State
    | _ -> ChannelRole.Unused

/// A column's numbers. Two that are missing lie on the line between their neighbours, but a system leaves them open.
let private rightValues (purpose: Purpose) (cells: Cells) =
    match cells with
    | Doubles values when purpose <> System && Array.exists Double.IsNaN values ->
        let lost = Array.findIndex Double.IsNaN values

        let between =
            Array.map (fun share -> Double.Lerp(values[lost - 1], values[lost + 2], share / 3.0)) [| 1.0; 2.0 |]

        Array.concat [ values[.. lost - 1]; between; values[lost + 2 ..] ]
    | Doubles values -> values
    | Singles values -> Array.map float values
    | Truths values -> [| for isOn in values -> if isOn then 1.0 else 0.0 |]
    | Integers values -> Array.map float values
    | _ -> failtest "Words and dates are no state"
    |> List.ofArray

let private rightTimes (purpose: Purpose) (table: Table) (seen: Seen) = [
    for step, origin in Option.toList table.Timing do
        for demo in 0 .. table.Demonstrations - 1 do
            // A system keeps the origin of a clock that began lately. Of a later run, that is not checked.
            let start =
                if purpose <> System || origin = 0.0 && demo = 0 then 0.0
                elif demo = 0 then origin
                else seen.Numbers["the times"][demo * table.Samples]

            for i in 0 .. table.Samples - 1 -> start + step * float i
]

let private expectRight (purpose: Purpose) (isStrict: bool) (table: Table) (seen: Seen) =
    let nameOf (column: Column) =
        inCommonWords (if column.Name = "" then "index" else column.Name)

    let roles = [ for column in table.Columns -> nameOf column, rightRole purpose column ]

    let isState (column: Column) =
        List.contains (rightRole purpose column) [ ChannelRole.State; ChannelRole.Orientation; ChannelRole.Carried ]

    let state = List.filter isState table.Columns
    Expect.equal seen.Columns (List.map _.Name state) "The state"
    Expect.equal (List.sort [ for name, role, _ in seen.Roles -> name, role ]) (List.sort roles) "The roles"
    expectClose "The lengths" (List.replicate table.Demonstrations table.Samples) seen.Numbers["the lengths"]
    expectClose "The times" (rightTimes purpose table seen) seen.Numbers["the times"]

    for column in state do
        expectClose column.Name (rightValues purpose column.Cells) seen.Numbers[column.Name]

    if purpose <> System then
        let needsGuess = List.exists _.NeedsGuess table.Columns
        Expect.equal (not seen.Guesses.IsEmpty) needsGuess $"Whether there is a guess: {seen.Guesses}"
        Expect.equal seen.Prepared.IsError (isStrict && needsGuess) $"Whether it is refused: {seen.Prepared}"
        List.iter (fun words -> says words seen.Notes) table.Warnings

/// A steady column under an unknown name may be a coordinate too, so it may get a question in place of an answer.
let private asksAboutTime (seen: Seen) =
    let asks (text: string) =
        text.Contains "could be time" || text.Contains "rises like a clock"

    List.exists asks seen.Notes
    || seen.Prepared |> Result.mapError asks = Error true

/// The table's numbers without their names. Where text is refused for a column that may be a clock, a
/// matrix may hold a helix, so it gets a warning.
let private expectSameWithoutNames options (table: Table) =
    let columns = [
        for column in table.Columns do
            match column.Cells with
            | Doubles values -> values
            | Singles values -> Array.map float values
            | Integers values -> Array.map float values
            | _ -> ()
    ]

    if columns.Length > 1 then
        let rows = [ for row in Array.transpose columns -> List.ofArray row ]
        let asText = see options (Saving.rowsAsCsv rows)
        let asJson = see options (Saving.rowsAsJson rows)
        let asMatrix = see options (NpyWriter.npyOfRows rows)
        expectSame "JSON rows" (essentials asText) (essentials asJson)

        if not (asksAboutTime asJson && asksAboutTime asMatrix) then
            expectSame "A NumPy matrix" (essentials asJson) (essentials asMatrix)

/// Separate vectors are a table but for three things. They have no order. Beside x, y, z or the like, another vector
/// may be any variable of the program that saved them, so it is named and left out. And a lone coordinate is called x1.
/// A system has only the first of these differences.
let private expectSameVectors purpose options (table: Table) (format: string, save, columns: Column list) =
    let isQuantity (column: Column) =
        column.Kind = Coordinate || column.IsUnfamiliar

    let seen = see options (save (frameOf table.Columns))

    // Beside a surplus vector of numbers, the only coordinate does not stand out, and may keep its name.
    let mayKeepName =
        columns |> List.exists (fun column -> column.Kind = Surplus)
        && seen.Columns <> [ "x1" ]

    let isLone =
        purpose <> System
        && (List.filter isQuantity columns).Length = 1
        && not mayKeepName

    let hasStrays = isLone || table.HasAxes && purpose <> System

    let isStray (column: Column) =
        hasStrays
        && column.Kind <> Coordinate
        && (column.IsUnfamiliar || rightRole purpose column = ChannelRole.State)

    let strays, others = List.partition isStray columns

    let asTable =
        others
        |> List.sortBy (fun column ->
            if hasStrays then
                column.Kind <> Coordinate, column.Kind <> Gripper
            else
                true, true)
        |> List.map (fun column ->
            if column.Name = "" then
                { column with Name = "index" }
            elif isLone && column.Kind = Coordinate then
                { column with Name = "x1" }
            else
                column)

    // A report calls the lone coordinate by its number.
    let comparable (seen: Seen) = {
        essentials seen with
            Roles = [
                for name, role, isGuess in (essentials seen).Roles do
                    if not (isLone && role = ChannelRole.State) then
                        name, role, isGuess
            ]
    }

    expectSame format (comparable (see options (Saving.asCsv (frameOf asTable)))) (comparable seen)

    for stray in strays do
        says stray.Name seen.Notes

let private check (random: Random) =
    let table = generate random
    let purpose, isStrict = [ Motion; Task; System ].[random.Next 3], random.Next 3 = 0
    let options, frame = optionsFor purpose isStrict, frameOf table.Columns
    let text = Saving.asCsv frame

    try
        let asText = see options text

        let isUnknownClock (column: Column) =
            column.Kind = Clock && column.IsUnfamiliar

        if not (List.exists isUnknownClock table.Columns && asksAboutTime asText) then
            expectRight purpose isStrict table asText

        for format, save in Saving.tables do
            expectSame format asText (see options (save frame))

        let byName (column: Column) =
            (if column.Name = "" then "index" else column.Name).ToLowerInvariant()

        List.iter (expectSameVectors purpose options table) [
            "NumPy vectors", Saving.asNpzVectors, table.Columns
            "HDF5 records", Saving.asHdf5Records, table.Columns
            "HDF5 vectors", Saving.asHdf5Vectors, List.sortBy byName table.Columns
        ]

        expectSameWithoutNames options table
        None
    with :? AssertException as failure ->
        let start =
            Text.Encoding.UTF8.GetString(text).Split('\n')[..2] |> String.concat "\n"

        Some $"for a {purpose}, strict: {isStrict}\n{start}\n{failure.Message}"

[<Tests>]
let tests =
    test "the same table reads the same in every format" {
        let first = setting "STABLEGP_SEED" 1

        let failures = [
            for seed in first .. first + setting "STABLEGP_CASES" 100 / 2 - 1 do
                for failure in Option.toList (check (Random seed)) -> $"STABLEGP_SEED={seed}, {failure}"
        ]

        if not failures.IsEmpty then
            failtest (
                $"{failures.Length} tables fail.\n"
                + String.Join("\n\n", List.truncate 5 failures)
            )
    }
