/// Models that the tests of the laws share, and ways to break what the laws see of them.
module StableGp.Tests.Subjects

open System
open StableGp
open StableGp.Tests.Support
open StableGp.Tests.Motions

/// A hand that moves along an arc, turns by 100° and winds a screw twice.
let private turning (offset: float) = [
    for i in 0..60 do
        let u = 1.0 - float i / 60.0
        let half = 0.87 * u
        State.Of(30.0 * u + offset * u, 12.0 * sin (3.0 * u), cos half, 0.6 * sin half, 0.0, 0.8 * sin half, 12.0 * u)
]

let poseSample =
    lazy
        (recordingOf [ turning 0.0; turning 4.0 ]).WithColumns [ "x"; "y"; "qw"; "qx"; "qy"; "qz"; "screw" ]
        |> fit (FitOptions.Task.WithPreparation(PrepareOptions.Task.WithAngles [ "screw" ]))

/// The same, through a via-point and round an obstacle.
let placedSample =
    lazy
        let model = poseSample.Value

        let placement =
            Placement.Default.WithViaPoint(at 22.0 12.0).WithObstacle(at 8.0 8.0, 2.0)

        model.Place(placement, model.Data.Demonstrations[0].[0]) |> succeeded

let private subject (model: StableModel) step nominal value =
    Subject(model, VerifyOptions.Default.WithSamples 2000, Func<_, _> step, Func<_, _> nominal, Func<_, _> value)

let private stepOf (model: StableModel) (x: State) = model.Step x

let withValue (change: State -> float -> float) (model: StableModel) =
    subject model (stepOf model) model.NominalStep (fun x -> change x (model.Value x))

let withNominal (change: State -> State) (model: StableModel) =
    subject model (stepOf model) (model.NominalStep >> change) model.Value

let withNext (change: Transition -> State) (model: StableModel) =
    let step (x: State) =
        let real = model.Step x
        Transition(x, change real, real.Nominal, real.Value, real.NextValue, real.Corrected)

    subject model step model.NominalStep model.Value

let withMargin (margin: Margin) (model: StableModel) =
    StableModel(model.Data, model.Nominal, model.Function, margin, model.Smoothed)

/// A valid model that all but stands still beside its data, since its margin asks for next to nothing.
let creeping =
    lazy
        recordingOf [ line 10 (at 10.0 10.0) (at 0.0 0.0) ]
        |> fit (
            FitOptions.Guided
                .WithPriorMean(PriorMean.Create("stay", fun x -> (1.0 - 1e-7) * x))
                .WithDynamicsKernel(Kernel.Create("narrow", fun r -> exp (-1e12 * r)), LengthScales.Shared)
                .WithMargin(Margin.Proportional 1e-9)
        )

/// A state with some coordinates changed.
let changing (change: int -> float -> float) (state: State) = State.From(Seq.mapi change state)
