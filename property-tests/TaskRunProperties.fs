/// Generated runs with holds, pushes, pauses, changes of speed, resumes and camera updates. Each keeps its limits and
/// its lead, switches its gripper only at a key pose, and ends or says why not.
module StableGp.PropertyTests.TaskRuns

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open StableGp
open StableGp.Testing
open StableGp.PropertyTests.Witness
open StableGp.PropertyTests.WatchedRun

/// What happens to a run before a tick.
type private Event =
    | Hold of ticks: int
    /// The robot is moved by so many diagonals, and held there.
    | Push of size: float * ticks: int
    | Scale of factor: float
    /// The run is paused, and a new one begins with the progress that it reported.
    | Resume of isLifted: bool
    /// A key pose is seen so many diagonals from where it was, again and again. A stale camera knows only the start.
    | Camera of index: int * size: float * period: int * count: int * isStale: bool
    | Goal of size: float

/// Some events, each with its tick, for a run of about so many ticks.
let private script (random: Random) (controller: Controller) (ticks: int) =
    let data, keys = controller.Model.Data, (keysOf controller).Length
    let canMove = data.Positions.Count > 0

    [
        for _ in 1 .. random.Next(1, 4) do
            let at, size = random.Next(ticks + 1), pick random [| 0.001; 0.01; 0.2 |]

            match random.Next 9 with
            | 0 ->
                yield at, Scale 0.0
                yield at + 1 + random.Next(1 + ticks / 4), Scale(pick random [| 1.0; random.Between(0.3, 4.0) |])
            | 1 -> yield at, Scale(pick random [| 4.0; random.Between(0.3, 4.0) |])
            | 2 when data.HasProgress ->
                yield max 0 (at - random.Next(1 + ticks / 4)), Hold(random.Next 2 * ticks / 3)
                yield at, Resume(canMove && random.Next 2 = 0)
            | 3 when keys > 0 ->
                let key = random.Next(keys + 1)
                let period, isStale = 1 + random.Next(1 + ticks / 4), random.Next 4 = 0

                // A goal that never stops moving is followed for good, unless the camera can be told that it is late.
                let goesOn = period > ticks / 16 && not (isStale && key = keys)
                yield at, Camera(key, size, period, (if goesOn then Int32.MaxValue else 5), isStale)
            | 4 when canMove -> yield at, Goal size
            | 5 when canMove -> yield at, Push(size, 1 + random.Next(1 + ticks / 3))
            | _ -> yield at, Hold(1 + random.Next(1 + ticks / 3))
    ]

/// Plays a script, and then gives the run its time bound. Ticks in which the robot lags behind do not count.
let private play (run: Run) (events: (int * Event) list) =
    let lastEvent = events |> List.map fst |> List.fold max 0
    let mutable tick, left, wasOut, isDue = 0, infinity, false, false

    while tick <= lastEvent || run.IsHeld || not run.HasEnded do
        let mutable hasChanged = tick = lastEvent || wasOut

        for at, event in events do
            match event with
            | Hold ticks when at = tick -> run.Hold ticks
            | Push(size, ticks) when at = tick -> run.Push(size, ticks)
            | Scale factor when at = tick -> run.Scale factor
            | Resume isLifted when at = tick -> run.Resume isLifted
            | Goal size when at = tick -> run.Move(None, size, false)
            | Camera(key, size, period, count, isStale) when tick >= at && (tick - at) % period = 0 ->
                if (tick - at) / period < count && (tick = at || not run.HasEnded) then
                    // A key pose that leaps about for good is never met, so only the first sightings are far off.
                    let isEarly = (tick - at) / period < 5
                    run.Move(Some key, (if isEarly then size else 0.001), isStale)
                    hasChanged <- hasChanged || (tick - at) / period <= 5

                    // Taking a change over may cost a tick.
                    left <- left + 1.0
            | _ -> ()

        isDue <- isDue || hasChanged

        if isDue && tick >= lastEvent && not run.IsHeld then
            left <- run.TickBound
            isDue <- false

        let lag = run.Lag

        left <-
            if run.IsHeld || lag > run.SmallLag then
                left
            else
                left - 1.0

        if not (left > -1e-9 && tick < 1_000_000) then
            failtest $"at tick {tick} it is past its time bound, and {run}"

        // A robot that is beyond the lead makes the setpoint yield, which no earlier bound has allowed for.
        wasOut <- lag > 1.0
        run.Tick()
        tick <- tick + 1

    run.CheckEnd()
    tick

let private draw (random: Random) (count: int) (arbitrary: Arbitrary<'T>) =
    Gen.sampleWithSeed (Rnd(uint64 (random.Next()))) 10 count arbitrary.Generator

let private families = [|
    FitOptions.Task, Generators.PickAndPlaces()
    FitOptions.Task, Generators.Poses()
    FitOptions.Task, Generators.PickAndPlaces()
    FitOptions.Guided, Generators.Scenarios()
    FitOptions.Task, Generators.PickAndPlaces()
|]

/// The runs of one model: 2 placements, 5 controllers for each, and 10 runs of each, of which the first is calm.
let private hundredRuns (tally: Tally) (seed: int) =
    let options, scenarios = families[seed % families.Length]
    let random = Random seed
    let model = (draw random 1 scenarios).[0].Fit(options).Value

    let start, hasKeys =
        model.Data.Demonstrations[0].[0], model.KeyPoses().[0].Count > 0

    let placements =
        if hasKeys then
            Generators.KeyPlacements model
        else
            Generators.Placements model

    for placement in [ Placement.Default; (draw random 1 placements)[0] ] do
        let placed = model.Place(placement, start).Value
        let needed = start :: [ for key in Seq.concat (placed.KeyPoses()) -> key.Pose ]

        for limits in draw random 5 (Generators.Limits placed) do
            let limits =
                if hasKeys && random.Next 3 = 0 then
                    limits.WithKeyTolerance(model.Data.Diagonal * 10.0 ** random.Between(-3.0, -1.0))
                else
                    limits

            // The generated bounds hold the placed steps, but not always the start, or a key pose between two steps.
            let widened (ends: float seq) pick =
                Seq.zip ends model.Data.Space.Flat
                |> Seq.map (fun (x, axis) -> needed |> Seq.map _.Item(axis) |> Seq.fold pick x)

            let limits = limits.WithBounds(widened limits.Lower min, widened limits.Upper max)
            let rate = 10.0 ** random.Between(-0.3, 1.0) / model.Data.TimeStep

            let specification =
                RunSpecification.Of(model).WithPlacement(placement).WithLimits(limits).WithRate rate

            let first = specification.Start(start).Value

            let attempt agility events =
                try
                    play (Run(specification, first, agility, random, tally)) events
                with :? AssertException as error ->
                    failtest $"Seed {seed}, agility {agility}, %A{events}: {error.Message}"

            let ticks = attempt 1.0 []

            for _ in 2..10 do
                attempt
                    (pick random [| 1.0; 10.0 ** random.Between(-1.0, 0.0) |])
                    (script random first.Controller ticks)
                |> ignore

[<Tests>]
let tests =
    // STABLEGP_RUNS=1000000 makes this the long run.
    test "no generated task passes a limit or its lead, switches away from a key pose, or hangs without a reason" {
        let first, tally = setting "STABLEGP_SEED" 1, Tally()

        let failures = [
            for seed in first .. first + setting "STABLEGP_RUNS" 3000 / 100 - 1 do
                try
                    hundredRuns tally seed
                with :? AssertException as error ->
                    printfn $"{error.Message}"
                    yield seed
        ]

        printfn $"{tally}"
        Expect.isEmpty failures "The seeds that fail"
        Expect.isGreaterThan (min tally.Resumes (min tally.Moves tally.Late)) 0 "Every kind of event took place"
    }
