/// Progress, poses, placement and limits, on generated models and robots. Only the public test kit is used.
module StableGp.PropertyTests.Tasks

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open StableGp
open StableGp.IO
open StableGp.Testing

let private families = [
    "guided", FitOptions.Guided, Generators.Scenarios()
    "task", FitOptions.Task, Generators.Scenarios()
    "pose", FitOptions.Task, Generators.Poses()
]

let private startOf (model: StableModel) = model.Data.Demonstrations[0].[0]

let private everyLaw (model: StableModel) =
    let failed =
        model.Verify(VerifyOptions.Default.WithSamples 40).Results
        |> Seq.filter (fun result -> result.Verdict = Verdict.Fails)
        |> Seq.toList

    failed.IsEmpty |> Prop.label $"{failed}"

let private isSavedWhole (model: StableModel) =
    Prop.ofTestable (ModelFile.FromJson(ModelFile.ToJson model).Value = model)

/// A quaternion may have either sign.
let private isGoal (data: TrainingSet) (state: State) =
    Seq.forall2 (fun (x: float) goal -> abs x = abs goal) state data.Goal

let private draw (seed: int) (count: int) (arbitrary: Arbitrary<'T>) =
    Gen.sampleWithSeed (Rnd(uint64 seed)) 10 count arbitrary.Generator

/// A hundred runs of one model: 4 placements, 5 controllers for each, and 5 robots for each of those.
let private hundredRuns (seed: int) =
    seq {
        let _, options, scenarios = families[seed % families.Length]
        let model, random = (draw seed 1 scenarios).[0].Fit(options).Value, Random seed

        for placement in Array.append [| Placement.Default |] (draw seed 3 (Generators.Placements model)) do
            let placed = model.Place(placement, startOf model).Value

            for limits in draw (random.Next()) 5 (Generators.Limits placed) do
                let rate = 10.0 ** random.Between(-0.3, 1.3) / model.Data.TimeStep
                let controller = Controller.Create(placed, rate, limits).Value
                let start = controller.Start(startOf placed).Value

                for robot in draw (random.Next()) 5 (Generators.Robots()) do
                    controller, robot, robot.Follow(controller, start)
    }

[<Tests>]
let tests =
    testList "tasks" [
        for name, options, scenarios in families do
            let onModels (body: StableModel -> Property) =
                TaskProperties.OnModels(options, scenarios, body)

            let onPlaced (body: StableModel -> Property) =
                onModels (fun model -> TaskProperties.OnPlacements(model, body))

            if name <> "guided" then
                onModels everyLaw |> property $"every law holds on {name} models"

            onPlaced everyLaw |> property $"every law holds on placed {name} models"
            onPlaced isSavedWhole |> property $"a placed {name} model is saved whole"

            onPlaced (fun model ->
                TaskProperties.OnControllers(model, fun c -> TaskProperties.KeepsLimits(c, startOf model)))
            |> property $"controllers of placed {name} models keep their limits"

            onModels (fun model ->
                TaskProperties.OnControllers(model, fun c -> TaskProperties.Arrives(c, startOf model)))
            |> property $"controllers of {name} models arrive"

        Prop.forAll (Generators.Poses()) (fun scenario ->
            TaskProperties.TurnsWithTheWorld(scenario.ToRecording(), FitOptions.Task))
        |> property "a turned world gives the same motion, turned"

        // STABLEGP_RUNS=1000000 makes this the long run.
        test "no generated run passes a limit, and only a ball with bounds can stop a task" {
            let first = setting "STABLEGP_SEED" 1
            let mutable runs, ticks, stopped, fenced = 0, 0L, 0, 0

            for seed in first .. first + setting "STABLEGP_RUNS" 900 / 100 - 1 do
                for controller, robot, setpoints in hundredRuns seed do
                    Expect.isEmpty (LimitCheck.Breaches(controller, setpoints)) $"Seed {seed}, {robot}"
                    runs <- runs + 1
                    ticks <- ticks + int64 setpoints.Count

                    if not (isGoal controller.Model.Data setpoints[setpoints.Count - 1]) then
                        stopped <- stopped + 1

                        let isFenced =
                            controller.Model.Placement.Obstacles.Count * controller.Limits.Lower.Count > 0

                        fenced <- fenced + (if isFenced then 1 else 0)

                        Expect.isTrue
                            (isFenced || not controller.Model.Data.HasProgress)
                            $"Seed {seed}, {robot} arrives"

            printfn $"{runs} runs and {ticks} ticks kept their limits; {stopped} stopped short of the goal"
            printfn $"{fenced} of those had both a ball and bounds"
        }
    ]
