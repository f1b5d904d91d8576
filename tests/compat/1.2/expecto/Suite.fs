module Suite

open System
open Expecto
open StableGp
open StableGp.FSharp
open StableGp.Testing

let model =
    Recordings.read (__SOURCE_DIRECTORY__ + "/pick.csv")
    |> Result.bind (StableModel.fit FitOptions.task)
    |> Result.defaultWith (string >> failwith)

// The cell, in metres. Run with TABLE_HEIGHT=0.03 to see a requirement fail.
let table =
    match Environment.GetEnvironmentVariable "TABLE_HEIGHT" with
    | null -> 0.0
    | height -> float height

let block, target = state [ 0.5; -0.25; 0.025 ], state [ 0.42; 0.3; 0.025 ]

let limits =
    MotionLimits.none
    |> MotionLimits.withSpeed [ 0.5 ]
    |> MotionLimits.withAcceleration [ 4.0 ]

let starts =
    StartRegion.box [ 0.28, 0.38; -0.06, 0.06; 0.42, 0.5 ]
    |> StartRegion.withAngle 10.0

let runs =
    RunConditions.defaults
    |> RunConditions.withStarts starts
    |> RunConditions.withController 100.0 limits

// A margin is the room that is left. The least of two asks for both.
let near (place: State) (moment: Moment) =
    0.01 - State.distance (state (Seq.take 3 moment.Position)) place

let closed (moment: Moment) = 0.055 - moment.Setpoint.Carried[0]

let requirements = [
    Law.always "the hand stays 1 cm above the table" runs (fun m -> m.Position[2] - table - 0.01)
    Law.by "it grasps the block within 5 s" 5.0 runs (fun m -> min (near block m) (closed m))
    Law.eventually "it brings the block to its target" runs (fun m -> min (near target m) (closed m))
    Law.always "it is done in 12 s" runs (fun m -> 12.0 - m.Time)
]

let config = {
    FsCheckConfig.defaultConfig with
        maxTest = 10
        replay = Some(1UL, 3UL, None)
}

let tests =
    testList "pick and place" [
        for law in requirements do
            LawProperties.OnModel(law, model) |> testPropertyWithConfig config law.Name

        test "the model keeps its guarantees" {
            let broken = model |> Laws.tryFindFailure VerifyOptions.defaults
            Expect.isNone (Option.map LawResult.describe broken) "No law fails"
        }
    ]

[<EntryPoint>]
let main (arguments: string[]) : int = runTestsWithCLIArgs [] arguments tests
