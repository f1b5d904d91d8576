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

/// What happens to a run before a tick.
type private Event =
    | Hold of ticks: int
    /// The robot is moved by so many diagonals, and held there.
    | Push of size: float * ticks: int
    | Scale of factor: float
    /// The run is paused, and a new one begins with the progress that it reported.
    | Resume of isLifted: bool
    /// A key pose is seen so many diagonals from where it was, again and again. A stale camera knows only the start.
    | Camera of key: int * size: float * period: int * count: int * isStale: bool
    | Goal of size: float

type private Tally() =
    member val Runs = 0 with get, set
    member val Ticks = 0L with get, set
    member val Switches = 0 with get, set
    member val Resumes = 0 with get, set
    member val Moves = 0 with get, set
    member val Late = 0 with get, set
    member val Blocked = 0 with get, set

    override t.ToString() =
        $"{t.Runs} runs and {t.Ticks} ticks, with {t.Switches} switches, {t.Resumes} resumes, {t.Moves} moves and "
        + $"{t.Late} late ones; {t.Blocked} were blocked"

/// One run, with a robot that covers a share of the way to its setpoint in each tick unless it is held.
type private Run(specification: RunSpecification, first: StartedRun, agility: float, random: Random, tally: Tally) =
    let data, d = first.Controller.Model.Data, first.Controller.Model.Data.Dimension

    let buffer, output =
        Array.zeroCreate first.Controller.BufferLength, Array.zeroCreate first.Controller.OutputLength

    let robot, setpoints =
        Seq.toArray first.State.Setpoint.Position, ResizeArray<float>()

    let leash, keys = Leash first.Controller, first.Controller.Model.KeyPoses()
    let hasKeys = keys[0].Count > 0
    let gripper = lazy Gripper(first.Controller, first.State.Setpoint.Carried[0])

    let mutable specification, controller, begun =
        specification, first.Controller, first.State

    let mutable status, heldFor, stalledFor, isBlind, wasPushed =
        first.State.Status, 0, 0, false, false

    /// A setpoint that stands longer than a start and a stop take, and its progress too, must not be called moving.
    let longestStall =
        8.0 * (1.0 + controller.Rate * data.TimeStep)
        + 2.0 * float controller.Setting.Scaling.Window

    let take (run: StartedRun) =
        controller <- run.Controller
        begun <- run.State
        controller.CopyTo(begun, Span buffer)

        begun.Setpoint.Position
        |> Seq.iteri (fun axis x ->
            robot[axis] <- x
            output[axis] <- x)

        setpoints.Clear()
        setpoints.AddRange robot

    let checkLimits () =
        let breaches = LimitCheck.Breaches(controller, StateList(d, setpoints.ToArray()))

        if breaches.Count > 0 then
            failtest $"it passes a limit: {breaches}"

    let beside (state: State) (size: float) =
        State.From [ for axis in data.Positions -> state[axis] ]
        + random.Direction data.Positions.Count * (size * data.Diagonal)

    /// Where one demonstration's gripper has swung and another's has not, a progress does not say what the run held.
    let isTelling (progress: float) =
        let isBefore (key: KeyPose) = progress <= key.Onset

        let isAfter (key: KeyPose) =
            progress > key.Progress + 2.0 * (key.Progress - key.Onset)

        let agree (same: KeyPose seq) =
            Seq.forall isBefore same || Seq.forall isAfter same

        let all = Seq.concat keys

        keys.Count = 1
        || all |> Seq.exists (fun key -> key.Progress = progress)
        || all |> Seq.groupBy _.Number |> Seq.forall (snd >> agree)

    do
        take first

        if hasKeys then
            gripper.Value.Allow controller.Model

    member _.HasEnded = status = ControlStatus.Done || status = ControlStatus.Blocked

    override _.ToString() =
        $"{status} at progress {output[2 * d]}: {controller.Reason(Span buffer)}"

    member _.IsHeld = heldFor > 0
    member _.Lag = leash.Share(output, robot)
    member _.Hold(ticks: int) = heldFor <- ticks

    member _.Scale(factor: float) =
        controller.SetSpeedScale(Span buffer, factor)

    member _.Push(size: float, ticks: int) =
        beside (State.From robot) size
        |> Seq.iteri (fun i x -> robot[data.Positions[i]] <- x)

        wasPushed <- true
        heldFor <- ticks

    member _.TickBound =
        controller.Rate
        * ArrivalBound.Of(controller.Setting, Array.copy buffer, Array.copy output)

    member run.Tick() =
        let before, progress = status, output[2 * d]
        status <- controller.Tick(Span buffer, ReadOnlySpan robot, Span output)
        setpoints.AddRange(ArraySegment(output, 0, d))
        tally.Ticks <- tally.Ticks + 1L

        if heldFor > 0 && not wasPushed && run.Lag > 1.0 then
            failtest $"the setpoint is {run.Lag} leads from a held robot"

        if hasKeys then
            gripper.Value.See(output[2 * d + 1], robot)

        let isStill =
            progress = output[2 * d]
            && not (ReadOnlySpan(output, d, d).ContainsAnyExcept 0.0)

        stalledFor <-
            if isStill && status = ControlStatus.Moving then
                stalledFor + 1
            else
                0

        if float stalledFor > longestStall then
            failtest $"it stands at progress {progress}, but says that it moves"

        if
            status <> before
            && status <> ControlStatus.Moving
            && status <> ControlStatus.Done
        then
            Expect.isNotEmpty (controller.Reason(Span buffer)) $"The reason for {status}"

        if heldFor > 0 then
            heldFor <- heldFor - 1
        else
            for axis in 0 .. d - 1 do
                robot[axis] <- output[axis] + (1.0 - agility) * (robot[axis] - output[axis])

            data.Space.Normalize(Span robot)

    member run.Resume(isLifted: bool) =
        run.Scale 0.0
        run.Tick()

        while status = ControlStatus.Braking do
            run.Tick()

        let progress, from = output[2 * d], Array.copy robot

        if isLifted then
            beside (State.From robot) 0.3
            |> Seq.iteri (fun i x -> from[data.Positions[i]] <- x)

        // A start in a ball or outside the bounds is refused, and then the old run goes on.
        let resumed = specification.Start(State.From [ yield! from; progress ])

        if status = ControlStatus.Paused && isTelling progress && resumed.IsSuccess then
            checkLimits ()
            take resumed.Value
            tally.Resumes <- tally.Resumes + 1

            if hasKeys then
                gripper.Value.Allow controller.Model
                gripper.Value.Resume(output[2 * d + 1], begun.Setpoint.Carried[0])

        run.Scale 1.0
        run.Tick()

    member _.Move(key: int option, size: float, isStale: bool) =
        let place, change =
            match key with
            | None ->
                let goal = beside controller.Model.Data.Goal size
                goal, Placement.Default.WithGoal goal
            | Some number ->
                let shown =
                    if number = KeyPose.End then
                        first.Controller.Model.Data.Goal
                    else
                        keys[0].[number - 1].Pose

                let place = beside shown size
                place, Placement.Default.WithKeyPose(number, place)

        let moved =
            if isStale then
                controller.WithChange(begun, change)
            else
                controller.WithChange(Span buffer, change)

        if moved.IsSuccess && moved.Value.Ignored.Count > 0 then
            tally.Late <- tally.Late + 1
        elif moved.IsSuccess then
            controller <- moved.Value
            specification <- specification.WithChange change
            status <- ControlStatus.Moving
            tally.Moves <- tally.Moves + 1

            // A caller who was not told that a change is late cannot know which place the run has kept.
            isBlind <- isBlind || isStale

            match key with
            | Some number when number <> KeyPose.End && not isBlind -> gripper.Value.Demand(number, place)
            | _ when hasKeys -> gripper.Value.Allow controller.Model
            | _ -> ()

    member _.CheckEnd() =
        checkLimits ()
        tally.Runs <- tally.Runs + 1

        if status = ControlStatus.Blocked then
            Expect.stringContains (controller.Reason(Span buffer)) "leaves no way" "Why it is blocked"
            tally.Blocked <- tally.Blocked + 1
        else
            let goal = Seq.toArray controller.Model.Data.Goal
            Expect.isLessThan (leash.Share(output, goal)) 1e-9 "It ends at the goal"

            if hasKeys then
                Expect.equal gripper.Value.Switches keys[0].Count "One switch for each key pose"
                tally.Switches <- tally.Switches + gripper.Value.Switches

/// Some events, each with its tick, for a run of about so many ticks.
let private script (random: Random) (model: StableModel) (ticks: int) =
    let data, keys = model.Data, model.KeyPoses().[0].Count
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
                let key = pick random [| yield! [ 1..keys ]; KeyPose.End |]
                let period, isStale = 1 + random.Next(1 + ticks / 4), random.Next 4 = 0

                // A goal that never stops moving is followed for good, unless the camera can be told that it is late.
                let goesOn = period > ticks / 16 && not (isStale && key = KeyPose.End)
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
                    hasChanged <- hasChanged || isEarly

                    // Taking a change over may cost a tick.
                    left <- left + 1.0
            | _ -> ()

        isDue <- isDue || hasChanged

        if isDue && tick >= lastEvent && not run.IsHeld then
            left <- run.TickBound
            isDue <- false

        left <- if run.IsHeld || run.Lag > 0.125 then left else left - 1.0

        if not (left > -1e-9 && tick < 1_000_000) then
            failtest $"at tick {tick} it is past its time bound, and {run}"

        // A robot that is beyond the lead makes the setpoint yield, which no earlier bound has allowed for.
        wasOut <- run.Lag > 1.0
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
        for limits in draw random 5 (Generators.Limits(model.Place(placement, start).Value)) do
            let limits =
                if hasKeys && random.Next 3 = 0 then
                    limits.WithKeyTolerance(model.Data.Diagonal * 10.0 ** random.Between(-3.0, -1.0))
                else
                    limits

            // The generated bounds hold the placed motion, which need not begin at the start.
            let widened (ends: float seq) pick =
                Seq.zip ends model.Data.Space.Flat
                |> Seq.map (fun (x, axis) -> pick x start[axis])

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
                attempt (pick random [| 1.0; 10.0 ** random.Between(-1.0, 0.0) |]) (script random model ticks)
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
