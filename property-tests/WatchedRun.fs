/// A run that a test can disturb, and that checks itself at every tick.
module StableGp.PropertyTests.WatchedRun

open System
open Expecto
open StableGp
open StableGp.Testing
open StableGp.PropertyTests.Witness

type Tally() =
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
type Run(specification: RunSpecification, first: StartedRun, agility: float, random: Random, tally: Tally) =
    let data, d = first.Controller.Model.Data, first.Controller.Model.Data.Dimension

    let buffer, output =
        Array.zeroCreate first.Controller.BufferLength, Array.zeroCreate first.Controller.OutputLength

    let robot, setpoints =
        Seq.toArray first.State.Setpoint.Position, ResizeArray<float>()

    let leash, hasKeys = Leash first.Controller, (keysOf first.Controller).Length > 0
    let mutable gripper = if hasKeys then Some(Gripper first) else None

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

    /// Where one demonstration's gripper is open and another's is not, a progress does not say what the run held.
    let isTelling (progress: float) =
        let keys = first.Controller.Model.KeyPoses()

        let isSwinging (key: KeyPose) =
            progress > key.Onset
            && progress <= key.Progress + 2.0 * (key.Progress - key.Onset)

        let isHigh (own: KeyPose seq) =
            match own |> Seq.tryFindBack (fun key -> key.Progress < progress) with
            | Some key -> key.After > key.Before
            | None -> own |> Seq.truncate 1 |> Seq.exists (fun key -> key.Before > key.After)

        let awaited = Seq.concat keys |> Seq.filter (fun key -> key.Progress = progress)

        keys.Count = 1
        || awaited |> Seq.distinctBy (fun key -> key.After > key.Before) |> Seq.length = 1
        || (not (Seq.concat keys |> Seq.exists isSwinging)
            && keys |> Seq.distinctBy isHigh |> Seq.length = 1)

    do take first

    member _.HasEnded = status = ControlStatus.Done || status = ControlStatus.Blocked

    override _.ToString() =
        $"{status} at progress {output[2 * d]}: {controller.Reason(Span buffer)}"

    member _.IsHeld = heldFor > 0
    member _.Lag = leash.Share(output, robot)

    /// The lag within which the robot keeps up with room to spare, as a share of the lead.
    member val SmallLag = min 0.125 (0.5 * first.Controller.KeyTolerance / first.Controller.Lead)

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

        match gripper with
        | Some watching -> watching.See(output[2 * d + 1], robot)
        | None -> ()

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
                // It may take back a switch that was not yet half made.
                let key = (keysOf controller)[0]

                let jump =
                    abs ((begun.Setpoint.Carried[0] - output[2 * d + 1]) / (key.After - key.Before))

                let switches = [
                    for own in controller.Model.KeyPoses() -> [ for key in own -> string key.Progress ]
                ]

                Expect.isLessThan jump 0.6 $"The gripper's jump on resuming at {progress}, among %A{switches}"
                gripper <- Some(Gripper resumed.Value)

        run.Scale 1.0
        run.Tick()

    /// Moves the goal, or the key pose with an index. The index after the last is the end.
    member _.Move(index: int option, size: float, isStale: bool) =
        let keys = keysOf first.Controller
        let key = index |> Option.map (fun i -> Array.tryItem i keys)

        let nameOf (key: KeyPose) =
            (KeyPose.KeyOf key.Name).GetValueOrDefault key.Number

        let place =
            match key with
            | None -> beside controller.Model.Data.Goal size
            | Some None -> beside first.Controller.Model.Data.Goal size
            | Some(Some key) -> beside key.Pose size

        let change =
            match key with
            | None -> Placement.Default.WithGoal place
            | Some key ->
                Placement.Default.WithKeyPose(key |> Option.map nameOf |> Option.defaultValue KeyPose.End, place)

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

            for watching in Option.toList gripper do
                watching.Allow controller

                for moved in Option.toList (Option.flatten key) do
                    if not isBlind then
                        watching.Demand(keysOf controller |> Array.findIndex _.Is(nameOf moved), place)

    member _.CheckEnd() =
        checkLimits ()
        tally.Runs <- tally.Runs + 1

        if status = ControlStatus.Blocked then
            Expect.stringContains (controller.Reason(Span buffer)) "leaves no way" "Why it is blocked"
            tally.Blocked <- tally.Blocked + 1
        else
            let goal = Seq.toArray controller.Model.Data.Goal
            Expect.isLessThan (leash.Share(output, goal)) 1e-9 "It ends at the goal"

            for watching in Option.toList gripper do
                Expect.equal watching.SwitchesLeft 0 "One switch for each key pose"
                tally.Switches <- tally.Switches + (keysOf controller).Length
